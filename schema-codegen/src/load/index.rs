//! Finding the dialect, the ids and the anchors of a file.

use super::{Dialect, Document, Flavour, Holds, Json, Location, Registry, Resource, ResourceId};
use super::{asyncapi, manifests, openapi, pointer, uri};
use crate::diagnostic::{Diagnostic, code};
use crate::options::Draft;

/// How many metaschemas may build on each other before one names a draft.
const METASCHEMA_CHAIN: usize = 8;

impl Registry<'_> {
    /// `found_at` is the URI that led to the file. A file is added only once.
    pub(super) fn add_document(
        &mut self,
        root: Json,
        found_at: String,
        label: String,
        fallback: Dialect,
    ) -> ResourceId {
        let file = root.span.file;
        if let Some(known) = self.documents.iter().find(|document| document.file == file) {
            self.by_uri.entry(found_at).or_insert(known.resource);
            return known.resource;
        }
        let openapi = self.openapi_dialect(&root, &found_at);
        let is_asyncapi = openapi.is_none() && asyncapi::version(&root).is_some();
        let described = openapi.or(is_asyncapi.then(|| asyncapi::dialect(self.options.draft)));
        let dialect = described.unwrap_or_else(|| self.dialect(&root, "", &found_at, fallback));
        let id = openapi.and(root.text("$self")).or(identifier(&root, dialect, true));
        let base = uri::resolve(&found_at, id.map_or("", |id| uri::split_fragment(id).0));
        let resource = self.add_resource(self.documents.len(), base, dialect, "", &root);
        self.by_uri.insert(found_at, resource);
        let name = &self.files.sources[file].name;
        self.documents.push(Document {
            file,
            root: root.clone(),
            dialect,
            is_root: false,
            is_built_in: false,
            is_openapi: openapi.is_some(),
            is_asyncapi,
            versions: match dialect.flavour {
                Flavour::Kubernetes => manifests::versions(&root),
                _ => Vec::new(),
            },
            patches: Vec::new(),
            label,
            file_name: name.rsplit(['/', '\\']).next().unwrap_or(name).to_owned(),
            resource,
        });
        if is_asyncapi {
            asyncapi::each_schema(&root, "", &mut |it, at| self.index_schema(it, resource, at));
        } else if openapi.is_none() {
            self.index_schema(&root, resource, &mut String::new());
        } else if dialect.flavour != Flavour::Swagger {
            openapi::each_schema(&root, &mut |schema, at| self.index_schema(schema, resource, at));
        }
        resource
    }

    fn add_resource(
        &mut self,
        document: usize,
        uri: String,
        dialect: Dialect,
        pointer: &str,
        json: &Json,
    ) -> ResourceId {
        let id = ResourceId(self.resources.len());
        self.by_uri.entry(uri.clone()).or_insert(id);
        self.by_document_and_uri.entry((document, uri.clone())).or_insert(id);
        let root = Location { resource: id, pointer: pointer.to_owned(), json: json.clone() };
        self.resources.push(Resource::new(uri, dialect, root, document));
        id
    }

    fn index_schema(&mut self, json: &Json, outer: ResourceId, at: &mut String) {
        let Some(object) = json.as_object() else { return };
        let resource = if at.is_empty() { outer } else { self.index_id(json, outer, at) };
        self.index_anchors(json, resource, at);
        let (dialect, length) = (self[resource].dialect, at.len());
        for member in object.iter() {
            let holds = dialect.holds(&member.key);
            if holds == Holds::Data {
                continue;
            }
            pointer::push(at, &member.key);
            match member.value.as_array() {
                _ if holds == Holds::NamedSchemas => self.index_named(&member.value, resource, at),
                Some(items) => {
                    for (index, item) in items.iter().enumerate() {
                        self.index_schema(item, resource, &mut format!("{at}/{index}"));
                    }
                }
                None => self.index_schema(&member.value, resource, at),
            }
            at.truncate(length);
        }
    }

    fn index_named(&mut self, schemas: &Json, resource: ResourceId, at: &mut String) {
        let length = at.len();
        for member in schemas.members() {
            pointer::push(at, &member.key);
            self.index_schema(&member.value, resource, at);
            at.truncate(length);
        }
    }

    /// The resource that a subschema starts, or else `outer`.
    fn index_id(&mut self, json: &Json, outer: ResourceId, at: &str) -> ResourceId {
        let inherited = self[outer].dialect;
        let declared = json.get("$schema").and_then(Json::as_str);
        let declared = declared.and_then(|uri| Dialect::well_known(uri, inherited));
        let id = identifier(json, inherited, false).or_else(|| identifier(json, declared?, false));
        let address = id.map_or("", |id| uri::split_fragment(id).0);
        if address.is_empty() {
            return self.scope_of_anchors(json, outer, at);
        }
        let base = uri::resolve(&self[outer].uri, address);
        if base == self[outer].uri {
            return outer;
        }
        let dialect = self.dialect(json, at, &base, inherited);
        let resource = self.add_resource(self[outer].document, base, dialect, at, json);
        self.embedded.insert((json.span.file, at.to_owned()), resource);
        resource
    }

    fn index_anchors(&mut self, json: &Json, id: ResourceId, at: &str) {
        let dialect = self[id].dialect;
        let since =
            |draft: Draft, keyword: &str| json.get(keyword).filter(|_| dialect.draft >= draft);
        let here = || Location { resource: id, pointer: at.to_owned(), json: json.clone() };
        let in_id = identifier(json, dialect, false).map(|id| uri::split_fragment(id).1);
        let plain = since(Draft::Draft2019, "$anchor").and_then(Json::as_str);
        let dynamic = since(Draft::Draft2020, "$dynamicAnchor").and_then(Json::as_str);
        for name in [in_id, plain, dynamic].into_iter().flatten() {
            let holders = [Some(id), self[id].around].into_iter().flatten();
            for holder in holders.filter(|_| !name.is_empty() && !name.starts_with('/')) {
                self.resources[holder.0].anchors.entry(uri::decode(name)).or_insert_with(here);
            }
        }
        self.warn_of_repeated_anchor(json, id, at);
        let resource = &mut self.resources[id.0];
        let is_recursive = dialect.asserts("$recursiveRef")
            && at == resource.root.pointer
            && json.get("$recursiveAnchor").and_then(Json::as_bool) == Some(true);
        for name in
            dynamic.filter(|name| !name.is_empty()).into_iter().chain(is_recursive.then_some(""))
        {
            resource.dynamic_anchors.entry(name.to_owned()).or_insert_with(here);
        }
    }

    /// What the `$schema` of a resource says.
    fn dialect(&mut self, json: &Json, at: &str, base: &str, fallback: Dialect) -> Dialect {
        self.declared_dialect(json, "$schema", at, base, fallback)
    }

    /// What the member `keyword`, which names a metaschema, says.
    pub(super) fn declared_dialect(
        &mut self,
        json: &Json,
        keyword: &str,
        at: &str,
        base: &str,
        fallback: Dialect,
    ) -> Dialect {
        let Some(declared) = json.get(keyword) else { return fallback };
        let address = declared.as_str().unwrap_or_default();
        let problem = match self.metaschema_dialect(address, json, base, fallback) {
            Some(Ok(dialect)) => return Dialect { openapi: dialect.openapi || fallback.openapi, ..dialect },
            Some(Err(vocabulary)) => Diagnostic::error(
                code::UNKNOWN_VOCABULARY,
                format!("the metaschema requires the unknown vocabulary `{vocabulary}`"),
            )
            .help("mark it `false` in `$vocabulary`, and check its keywords with the `keyword` option"),
            None => Diagnostic::warning(
                code::UNKNOWN_METASCHEMA,
                format!("`{keyword}` names no known draft, so this is read as {}", fallback.draft),
            )
            .help("name a draft, or say where the metaschema is with the `map` option"),
        };
        self.diagnostics.push(problem.at(declared.span, pointer::join(at, keyword)));
        fallback
    }

    /// Follows `$schema` until it names a draft. The first metaschema gives the vocabularies.
    fn metaschema_dialect(
        &mut self,
        address: &str,
        schema: &Json,
        base: &str,
        fallback: Dialect,
    ) -> Option<Result<Dialect, String>> {
        let (mut address, mut schema) = (address.to_owned(), schema.clone());
        let mut vocabularies = None;
        for step in 0..METASCHEMA_CHAIN {
            if let Some(dialect) = Dialect::well_known(&address, fallback) {
                return Some(match vocabularies.filter(|_| dialect.draft >= Draft::Draft2019) {
                    Some(listed) => dialect.with_vocabularies(&listed),
                    None => Ok(dialect),
                });
            }
            schema = self.read_metaschema(&schema, base, uri::split_fragment(&address).0)?;
            if step == 0 {
                vocabularies = schema.get("$vocabulary").cloned();
            }
            address = schema.get("$schema")?.as_str()?.to_owned();
        }
        None
    }
}

/// What a file calls itself, whatever its draft.
pub(super) fn written_id(root: &Json) -> Option<&str> {
    let id = ["$id", "$self", "id"].into_iter().find_map(|keyword| root.text(keyword))?;
    Some(uri::split_fragment(id).0).filter(|id| !id.is_empty())
}

/// The `$id` or `id` of a schema, where its dialect heeds it.
fn identifier(json: &Json, dialect: Dialect, is_file: bool) -> Option<&str> {
    let text = |keyword: &str| json.get(keyword).and_then(Json::as_str);
    let id = match dialect.draft {
        _ if dialect.is_openapi_3_0() => None,
        Draft::Draft3 | Draft::Draft4 => text("id"),
        // Deeper in a file of unknown draft, `id` may be any note and must not rebase references.
        _ if dialect.assumed => {
            text("$id").or_else(|| text("id").filter(|id| is_file || id.starts_with('#')))
        }
        _ => text("$id"),
    }?;
    // A file's own name stays useful to others even where `$ref` hides it.
    (is_file || !dialect.ref_hides_siblings() || text("$ref").is_none()).then_some(id)
}
