//! Builds the variants of an enum from the columns of its decider.

use super::Scope;
use super::deciders::{By, Outcome};
use super::table::{Cases, Table};
use crate::analyze::{Atom, Key, SchemaId, TagState, TermId, group_by};
use crate::edition;
use crate::graph::NodeId;
use crate::lower::naming::{Name, make_variants_distinct};
use crate::lower::specificity::first_match;
use crate::lower::{Choice, Enum, Field, Lowerer, Payload, Role, Shape, Slot, Ty, TypeId, Variant};
use rustc_hash::FxHashMap;
use schema_runtime::__private::{Kind, Kinds};
use std::rc::Rc;

/// For one column, the schema and the name that the type of each row comes from.
type Sources = FxHashMap<Key, (SchemaId, Name)>;

impl Lowerer<'_, '_> {
    /// The one enum of an object whose struct would have no field of its own.
    pub(super) fn only_enum<'t>(&mut self, table: &'t Table, scope: &Scope) -> Option<&'t Cases> {
        let [only] = &table.enums[..] else { return None };
        let is_bare = |key: &Key| {
            let cell = self.cell(&table.view, *key);
            !cell.has_field() || self.constant_in(&cell).is_some()
        };
        (scope.rows.is_none() && table.rows.iter().all(is_bare)).then_some(only)
    }

    pub(super) fn whole_enum(&mut self, table: &Table, scope: &Scope, name: &Name) -> Option<Enum> {
        let (only, mut variants) = (self.only_enum(table, scope)?, Vec::new());
        let choice = self.add_cases(table, only, scope, name, &mut variants);
        Some(enum_of(variants, choice))
    }

    pub(super) fn enum_field(
        &mut self,
        table: &Table,
        cases: &Cases,
        word: &str,
        scope: &Scope,
        name: &Name,
    ) -> Field {
        let mut inside =
            Scope { rows: Some(Rc::new(cases.rows.iter().copied().collect())), ..scope.clone() };
        inside.outer_keys.iter_mut().for_each(|keys| keys.extend(&table.rows));
        let mut variants = Vec::new();
        let choice = self.add_cases(table, cases, &inside, name, &mut variants);
        let owner = self.owner_of(cases, scope);
        let id = self.add_part(enum_of(variants, choice), owner, name.child(word));
        let declared = match &cases.decider.by {
            By::Tag(path) => self.declared_at(table.view.term, path),
            _ => SchemaId::ANY,
        };
        // A part has no schema of its own to validate.
        let slot = Slot { is_guarded: false, ..self.slot_of(Ty::Named(id), declared) };
        Field::new(word.to_owned(), slot, Role::Part)
    }

    /// All that build on one definition share the enum of its cases.
    fn add_part(&mut self, shape: Enum, owner: Option<(NodeId, bool)>, mut name: Name) -> TypeId {
        let earlier =
            owner.and_then(|(node, _)| self.tables.parts.get(&node)).map_or(&[][..], Vec::as_slice);
        let is_same = |id: &&TypeId| matches!(&self.model[**id].shape, Shape::Enum(it) if are_same_cases(it, &shape));
        if let Some(id) = earlier.iter().take(edition::COMPARED_BRANCHES).find(is_same) {
            return *id;
        }
        // A definition that is itself an enum has no such field to name it after.
        if let (Some((node, true)), []) = (owner, earlier) {
            name = self.name_at(node).map_or(name, |name| name.child("kind"));
        }
        let id = self.reserve();
        let definition = &mut self.model.types[id.0];
        (definition.name, definition.naming, definition.shape) =
            (name.text, name.naming, Shape::Enum(shape));
        owner.into_iter().for_each(|(node, _)| self.tables.parts.entry(node).or_default().push(id));
        id
    }

    /// Adds a variant for each column, and gives the choice among them.
    pub(super) fn add_cases(
        &mut self,
        table: &Table,
        cases: &Cases,
        scope: &Scope,
        name: &Name,
        variants: &mut Vec<Variant>,
    ) -> Choice {
        let Cases { decider, holders, .. } = cases;
        let mut heads = self.variant_heads(table, cases, name);
        let sources = self.sources(table, cases, &heads, scope, name);
        let mut scope = Scope { depth: scope.depth + 1, ..scope.clone() };
        scope.decided.push(decider.by.clone());
        scope.outer_rules.extend(&table.view.rules);
        // A column has only the rules that are tied to its decider.
        let mut facts = self.logic.conjuncts(table.view.term);
        facts.retain(|part| !(self.logic.is_rule(*part) || self.is_unevaluated(*part)));
        let mut indices: Vec<usize> = Vec::new();
        for (((column, holder), sources), mut variant) in
            decider.columns.iter().zip(holders).zip(sources).zip(heads.drain(..))
        {
            let twin = holders[..indices.len()]
                .iter()
                .position(|it| it.whole.is_some() && it.whole == holder.whole);
            indices.push(twin.map_or(variants.len(), |twin| indices[twin]));
            let hint = name.case(&variant.name);
            match &holder.whole {
                _ if twin.is_some() => continue,
                Some(whole) => {
                    let schema = self.logic.node(whole.node);
                    let ty = self.lower_within(schema, Kinds::only(Kind::Object), &hint);
                    variant.payload = Payload::Wrapped(self.slot_of(ty, schema));
                    variant.tags.clone_from(&whole.constants);
                    self.add_outer_members(&mut variant, table, &scope);
                }
                None => {
                    let mut scope = Scope { sources, ..scope.clone() };
                    if column.outcome == Outcome::Tag(TagState::Absent) {
                        scope.plain.extend(self.rows_of_values(decider, &table.view));
                    }
                    if let (Outcome::Tag(TagState::Other), [tag]) =
                        (&column.outcome, decider.by.members())
                    {
                        self.keep_other_values_plain(*tag, column.term, &mut scope);
                    }
                    let term = self.logic.all(facts.iter().copied().chain([column.term]));
                    variant.payload = self.payload(term, &scope, &hint);
                }
            }
            variants.push(variant);
        }
        self.choice_of(cases, &indices)
    }

    /// The values that an open tag names have variants, so `Other` needs no enum of them.
    fn keep_other_values_plain(&mut self, tag: Key, term: TermId, scope: &mut Scope) {
        let schema = self.declared_at(term, &[tag]);
        if [Kind::String, Kind::Number]
            .into_iter()
            .any(|kind| !self.known_values(schema, kind).is_empty())
        {
            let terms = self.logic.terms_of(schema);
            scope
                .sources
                .entry(tag)
                .and_modify(|(source, _)| *source = self.logic.schema_of(terms));
        }
    }

    /// Tells the variant of a definition what the object has besides.
    fn add_outer_members(&mut self, variant: &mut Variant, table: &Table, scope: &Scope) {
        if scope.rows.is_some() {
            let keys = scope.outer_keys.iter().flatten();
            return variant.outer_keys.extend(keys.map(|key| self.logic.name(*key).to_owned()));
        }
        for key in &table.rows {
            let schema = self.cell(&table.view, *key).schema;
            variant.tags.extend(
                self.constant_of(schema).map(|value| (self.logic.name(*key).to_owned(), value)),
            );
        }
    }

    fn choice_of(&mut self, Cases { decider, .. }: &Cases, variants: &[usize]) -> Choice {
        let (mut named, mut other, mut absent, mut tests) =
            (Vec::new(), Choice::Impossible, Choice::Impossible, Vec::new());
        for (column, index) in decider.columns.iter().zip(variants.iter().copied()) {
            match &column.outcome {
                Outcome::Tag(TagState::Is(value)) => named.push((index, value.clone())),
                Outcome::Tag(TagState::Other) => other = Choice::Variant(index),
                Outcome::Tag(TagState::Absent) => absent = Choice::Variant(index),
                Outcome::Passes(test) => tests.push((self.schema_of_object(*test), index)),
            }
        }
        let By::Tag(path) = &decider.by else {
            return if decider.may_overlap {
                self.most_specific(tests, Kind::Object)
            } else {
                first_match(tests)
            };
        };
        let named =
            group_by(named).into_iter().map(|(index, values)| (values, Choice::Variant(index)));
        Choice::by_tag(
            path.iter().map(|key| self.logic.name(*key).to_owned()).collect(),
            named.collect(),
            other,
            absent,
        )
    }

    /// Cases that give a member equal schemas share its type, which is named after all of them.
    fn sources(
        &mut self,
        table: &Table,
        cases: &Cases,
        heads: &[Variant],
        scope: &Scope,
        name: &Name,
    ) -> Vec<Sources> {
        let mut cells = Vec::new();
        for (index, column) in cases
            .decider
            .columns
            .iter()
            .enumerate()
            .filter(|(it, _)| cases.holders[*it].whole.is_none())
        {
            let view = self.view(column.term);
            let own = Vec::from_iter(view.keys.iter().map(|key| (*key, self.cell(&view, *key))));
            cells.extend(
                own.into_iter()
                    .filter(|(_, cell)| cell.has_field() && self.constant_in(cell).is_none())
                    .map(|(key, cell)| (key, (index, cell.schema))),
            );
        }
        let mut sources = vec![scope.sources.clone(); heads.len()];
        for (key, cells) in group_by(cells) {
            let text = self.logic.name(key).to_owned();
            let common = scope.sources.get(&key).cloned();
            let (fact, plain) = common.unwrap_or_else(|| {
                (self.logic.member_schema(&table.view.facts, key).0, name.child(&text))
            });
            let mut groups: Vec<(SchemaId, Vec<usize>)> = Vec::new();
            for (index, schema) in cells {
                let schema = if self.adds_no_type(schema, fact) { fact } else { schema };
                let is_equal = |(other, _): &&mut (SchemaId, _)| {
                    *other == schema
                        || self.logic.schema_entails(*other, schema)
                            && self.logic.schema_entails(schema, *other)
                            && self.are_alike(schema, *other)
                };
                match groups.iter_mut().take(edition::COMPARED_BRANCHES).find(is_equal) {
                    Some((_, columns)) => columns.push(index),
                    None => groups.push((schema, vec![index])),
                }
            }

            let has_own_type =
                self.is_listed(fact) || self.logic.kinds(fact).iter().any(Kind::is_container);
            let is_name_taken = has_own_type && groups.iter().any(|(schema, _)| *schema == fact);
            for (schema, columns) in &groups {
                let mut labels = Vec::from_iter(columns.iter().map(|index| &*heads[*index].name));
                labels.sort_unstable();
                if labels.len() > 1 {
                    labels.retain(|label| *label != "Unspecified");
                }
                let is_most = groups
                    .iter()
                    .all(|(other, theirs)| other == schema || theirs.len() < columns.len());
                let name = match labels.len() {
                    _ if groups.len() == 1 || *schema == fact => plain.clone(),
                    count if count > 2 && is_most && !is_name_taken => plain.clone(),
                    _ => name
                        .case(&labels[..labels.len().min(edition::JOINED_LABELS)].join("Or"))
                        .child(&text),
                };
                columns
                    .iter()
                    .for_each(|index| drop(sources[*index].insert(key, (*schema, name.clone()))));
            }
        }
        sources
    }

    fn is_unevaluated(&self, term: TermId) -> bool {
        matches!(self.logic.as_atom(term), Some(Atom::Unevaluated(..)))
    }
}

fn enum_of(mut variants: Vec<Variant>, choice: Choice) -> Enum {
    make_variants_distinct(&mut variants);
    let default = match &choice {
        Choice::ByTag { absent, .. } => absent.variants().first().copied(),
        Choice::FirstMatch(_, last) => Some(*last).filter(|last| is_for_nothing(&variants[*last])),
        _ => None,
    };
    Enum { variants, choice, default }
}

/// Whether a variant needs no member, so that an object without the others' keys has it.
fn is_for_nothing(variant: &Variant) -> bool {
    let is_optional = |field: &Field| matches!(field.role, Role::Optional(..) | Role::Entries(_));
    matches!(&variant.payload, Payload::Record(it) if it.constants.is_empty() && it.fields.iter().all(is_optional))
}

/// Whether two enums come from the same subschemas, and read and write alike.
fn are_same_cases(left: &Enum, right: &Enum) -> bool {
    let are_same_fields = |(ours, theirs): (&Field, &Field)| {
        let outline = |it: &Field| {
            (
                it.name.clone(),
                it.key().map(str::to_owned),
                it.slot.ty.clone(),
                it.slot.schema,
                it.misfit,
                std::mem::discriminant(&it.role),
            )
        };
        outline(ours) == outline(theirs)
    };
    left.choice == right.choice
        && left.variants.iter().map(|it| &it.name).eq(right.variants.iter().map(|it| &it.name))
        && left.variants.iter().zip(&right.variants).all(|pair| {
            match (&pair.0.payload, &pair.1.payload) {
                (Payload::Record(ours), Payload::Record(theirs)) => {
                    (ours.fields.len(), &ours.constants, &ours.forbidden)
                        == (theirs.fields.len(), &theirs.constants, &theirs.forbidden)
                        && ours.fields.iter().zip(&theirs.fields).all(are_same_fields)
                }
                (Payload::Wrapped(ours), Payload::Wrapped(theirs)) => {
                    (&ours.ty, &pair.0.tags, &pair.0.outer_keys)
                        == (&theirs.ty, &pair.1.tags, &pair.1.outer_keys)
                }
                _ => false,
            }
        })
}
