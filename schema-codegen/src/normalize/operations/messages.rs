//! The messages of an AsyncAPI document. Each payload gets a type with its message's name.

use super::{Lister, Part, Shape, names, words};
use crate::diagnostic::{Diagnostic, Level, code};
use crate::load::asyncapi::{self, Foreign};
use crate::load::{COMPONENTS, Json, Location, pointer};
use heck::ToUpperCamelCase;

/// Where a message is listed.
struct Listing<'a> {
    /// Its key in a `messages` object.
    key: Option<&'a str>,
    /// The operation or the channel, to name a message that has no name or shares one.
    owner: &'a str,
}

/// The note for a schema that is left out.
pub(in crate::normalize) fn foreign_note(foreign: &Foreign, at: &Location) -> Diagnostic {
    let message =
        format!("this schema gets no type: it is in {}, and not JSON Schema", foreign.language);
    let note = Diagnostic::new(Level::Note, code::NO_TYPES, message).at(at.json.span, &at.pointer);
    note.help(
        "use a generator for that language; if the messages are JSON, give them a JSON Schema",
    )
}

impl Lister<'_, '_> {
    pub(super) fn messages(&mut self, root: &Location) {
        let version = asyncapi::version(&root.json).unwrap_or_default();
        self.traits_override = version.starts_with(['1', '2']);
        let keys = root.json.at(COMPONENTS).into_iter().flat_map(Json::members);
        self.taken.extend(keys.map(|member| member.key.to_upper_camel_case()));
        let owners: Vec<Location> = self.child(root, "components").into_iter().collect();
        // These come first, so that a shared message is not named after one of its channels.
        for (key, message) in
            owners.iter().flat_map(|it| self.members(it, "messages")).collect::<Vec<_>>()
        {
            self.message(&message, &Listing { key: Some(&key), owner: "" });
            self.finish_entry(message.pointer);
        }
        for owner in [root].into_iter().chain(&owners) {
            for (key, channel) in self.members(owner, "channels") {
                self.channel(&key, &channel);
            }
        }
        for owner in [root].into_iter().chain(&owners) {
            for (key, operation) in self.members(owner, "operations") {
                self.operation_of_version_3(&key, &operation);
            }
        }
    }

    fn channel(&mut self, key: &str, written: &Location) {
        let channel = self.follow(written).unwrap_or_else(|| written.clone());
        let labels = [key].into_iter().chain(channel.json.text("address"));
        let labels: Vec<String> = labels.map(|label| names::cut(label).to_owned()).collect();
        self.messages_of_channel(key, &channel);
        (self.entry.labels, self.entry.tags) = (labels.clone(), channel.json.get("tags").cloned());
        self.finish_entry(written.pointer.clone());
        let has_both = channel.json.get("publish").and(channel.json.get("subscribe")).is_some();
        for verb in ["publish", "subscribe"] {
            let Some(operation) = self.child(&channel, verb) else { continue };
            let id = self.with_traits(&operation, "operationId");
            let id = id.as_ref().and_then(|id| id.json.as_str()).map(names::cut);
            let fallback =
                format!("{} {}", without_parameters(key), if has_both { verb } else { "" });
            let listing = Listing { key: None, owner: id.unwrap_or(&fallback) };
            if let Some(message) = self.child(&operation, "message") {
                let choice = self.resolve_chain(&message).ok().map(|it| self.items(&it, "oneOf"));
                for message in choice.filter(|all| !all.is_empty()).unwrap_or(vec![message]) {
                    self.message(&message, &listing);
                }
            }
            self.entry.labels = id.map(str::to_owned).into_iter().chain(labels.clone()).collect();
            self.entry.tags = self.with_traits(&operation, "tags").map(|tags| tags.json);
            self.finish_entry(pointer::join(&written.pointer, verb));
        }
    }

    fn messages_of_channel(&mut self, key: &str, channel: &Location) {
        let owner = without_parameters(key);
        for (key, message) in self.members(channel, "messages") {
            self.message(&message, &Listing { key: Some(&key), owner: &owner });
        }
    }

    /// Without a list of its own, an operation or its reply has all the messages of its channel.
    fn operation_of_version_3(&mut self, key: &str, written: &Location) {
        let operation = self.follow(written).unwrap_or_else(|| written.clone());
        let reply = self.child(&operation, "reply").and_then(|reply| self.follow(&reply));
        for side in [&operation].into_iter().chain(&reply) {
            for message in self.items(side, "messages") {
                self.message(&message, &Listing { key: None, owner: key });
            }
            let channel =
                self.child(side, "channel").filter(|_| side.json.get("messages").is_none());
            if let Some(channel) = channel.and_then(|channel| self.follow(&channel)) {
                self.messages_of_channel(key, &channel);
            }
        }
        self.entry.labels = vec![names::cut(key).to_owned()];
        self.entry.tags = self.with_traits(&operation, "tags").map(|tags| tags.json);
        self.finish_entry(written.pointer.clone());
    }

    fn message(&mut self, written: &Location, listing: &Listing) {
        let Some(message) = self.follow(written) else { return };
        let Some(payload) = self.child(&message, "payload") else { return };
        let format = self.text_with_traits(&message, "schemaFormat");
        let schema = match self.payload_schema(&payload, format.as_deref()) {
            Ok(schema) => schema,
            Err(foreign) => return self.entry.faults.push(foreign_note(&foreign, &payload)),
        };
        let own = self.own_name(written, &message, listing.key).or_else(|| {
            // A payload that is a definition has a name already.
            let is_named = schema.json.get("$ref").is_some();
            schema.json.text("title").filter(|_| !is_named).map(words).filter(|it| !it.is_empty())
        });
        let about = ["description", "summary"].map(|key| self.text_with_traits(&message, key));
        let about = about.into_iter().flatten().next().unwrap_or_default();
        let description = match &own {
            Some(name) => format!("The payload of the message `{name}`.\n\n{about}"),
            None => format!("The payload of a message of `{}`.\n\n{about}", listing.owner.trim()),
        };
        let description = description.trim_end().to_owned();
        let definition = self.definition_named(&schema, own.as_deref());
        let (name, shape) = match (self.catalog.name(&schema.address()), definition) {
            (Some(name), _) => (name.to_owned(), Shape::Schema(schema)),
            (None, Some(definition)) => (own.unwrap_or_default(), Shape::Definition(definition)),
            (None, None) => {
                let name = self.free_name(own, listing.owner);
                self.catalog.names.insert(schema.address(), name.clone());
                (name, Shape::Schema(schema))
            }
        };
        self.bytes += name.len() + description.len();
        if listing.owner.is_empty() {
            self.entry.labels.extend(listing.key.map(|key| names::cut(key).to_owned()));
            self.entry.tags = self.with_traits(&message, "tags").map(|tags| tags.json);
        }
        self.entry.parts.push(Part { name, description, at: written.clone(), shape });
    }

    /// A payload may only refer to the place that says what language it is in.
    fn payload_schema(&mut self, at: &Location, format: Option<&str>) -> Result<Location, Foreign> {
        let schema = self.registry.asyncapi_schema(at.clone(), format)?;
        if let Ok(target) = self.resolve_chain(&schema) {
            self.registry.asyncapi_schema(target, None)?;
        }
        Ok(schema)
    }

    /// The key that lists it, or else what it calls itself, or else the key or file that holds it.
    fn own_name(
        &mut self,
        written: &Location,
        message: &Location,
        key: Option<&str>,
    ) -> Option<String> {
        let is_elsewhere = written.address() != message.address();
        let place = match pointer::segments(&message.pointer).last() {
            Some(last) => last.into_owned(),
            None => self.registry.document(message.resource).stem().to_owned(),
        };
        let [id, name, title] =
            ["messageId", "name", "title"].map(|it| self.text_with_traits(message, it));
        let names = [key.map(str::to_owned), id, name, is_elsewhere.then_some(place), title];
        // Converters from version 2 make up keys such as `publish.message` and `a.message.0`.
        let says_something = |name: &String| {
            let end = name.trim_end_matches(|it: char| it.is_ascii_digit() || it == '.');
            name.contains(char::is_alphabetic) && end != "message" && !end.ends_with(".message")
        };
        names.into_iter().flatten().find(says_something).map(|name| words(&name))
    }

    /// The definition that a payload only refers to, if its message has the same name or none.
    fn definition_named(&mut self, schema: &Location, name: Option<&str>) -> Option<Location> {
        let target = self.registry.resolve(schema.resource, schema.json.text("$ref")?).ok()?;
        let key = match pointer::segments(&target.pointer).last() {
            Some(key) => key.into_owned(),
            None => self.registry.document(target.resource).stem().to_owned(),
        };
        let is_component =
            target.pointer.strip_prefix(COMPONENTS).is_some_and(|it| it.rfind('/') == Some(0));
        let is_same =
            name.map_or(is_component, |it| it.to_upper_camel_case() == key.to_upper_camel_case());
        is_same.then(|| self.registry.asyncapi_schema(target, None).ok())?
    }

    /// A name that no definition and no other payload has, if there is one.
    fn free_name(&mut self, own: Option<String>, owner: &str) -> String {
        let owner = words(owner);
        let candidates = match own {
            Some(own) if owner.is_empty() => {
                vec![own.clone(), format!("{own} Payload"), format!("{own} Message")]
            }
            Some(own) => {
                vec![own.clone(), format!("{owner} {own}"), format!("{owner} {own} Payload")]
            }
            None => vec![names::with_role(&owner, "Message"), format!("{owner} Payload")],
        };
        let free = candidates.iter().find(|name| self.taken.insert(name.to_upper_camel_case()));
        free.or(candidates.first()).cloned().unwrap_or_default()
    }

    /// A member of a message or an operation. Later traits override earlier ones. In version 2
    /// they override the object itself too, and in version 3 they do not.
    fn with_traits(&mut self, object: &Location, key: &str) -> Option<Location> {
        let traits = self.items(object, "traits");
        let mut layers: Vec<Location> =
            traits.iter().filter_map(|it| self.resolve_chain(it).ok()).collect();
        layers.insert(if self.traits_override { 0 } else { layers.len() }, object.clone());
        layers.iter().rev().find_map(|layer| self.child(layer, key))
    }

    fn text_with_traits(&mut self, object: &Location, key: &str) -> Option<String> {
        self.with_traits(object, key)?.json.as_str().map(str::to_owned)
    }
}

/// `user/signedup` for `user/{userId}/signedup`.
fn without_parameters(channel: &str) -> String {
    let pieces =
        channel.split('{').map(|piece| piece.split_once('}').map_or(piece, |(_, rest)| rest));
    words(&pieces.collect::<Vec<_>>().join(" "))
}
