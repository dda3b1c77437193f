//! The option `extern_path`: the types of a file that were generated elsewhere.
//!
//! Their names are found by lowering that file as its own module does.

use super::{Extern, Lowerer, Model, Rank, Slot, Ty, TypeId};
use crate::analyze::{Logic, SchemaId, distinct};
use crate::diagnostic::{Diagnostic, did_you_mean};
use crate::graph::{Graph, NodeId, Place, Root};
use crate::options::{Key, Options, is_file};
use rustc_hash::{FxHashMap, FxHashSet};
use schema_runtime::__private::{Kind, Kinds, option_bits};

pub(super) fn check_extern_paths(graph: &Graph, options: &Options) -> Result<(), Diagnostic> {
    let documents = || {
        let documents = graph.nodes.iter().map(|node| node.origin.document.as_str());
        documents.filter(|document| !document.is_empty())
    };
    let mut files = options.extern_path.iter().map(|(file, _)| file);
    match files.find(|file| !documents().any(|document| is_file(document, file))) {
        Some(file) => Err(Key::ExternPath
            .error(format!("no schema refers to the file `{file}`"))
            .help(did_you_mean(file, &distinct(documents())))),
        None => Ok(()),
    }
}

/// What another module declares for a root or a definition.
#[derive(Clone)]
pub(super) struct Declared {
    name: String,
    /// For an alias of a type without a name, that type.
    plain: Option<Ty>,
}

/// `None` for a node that has no type there. One that its module did not read has no entry.
pub(super) type Declarations = FxHashMap<NodeId, Option<Declared>>;

pub(super) fn declarations(graph: &Graph) -> Declarations {
    let mut declarations = Declarations::default();
    for module in &graph.modules {
        let mut logic = Logic::new(&module.graph);
        let model = super::lower_with(&mut logic, &module.options, &Declarations::default());
        let Ok(model) = model else { continue };
        let declared = declared_in(&model);
        let nodes = module.nodes.iter().filter(|(ours, _)| graph[*ours].is_named());
        declarations.extend(nodes.map(|(ours, theirs)| (*ours, declared.get(theirs).cloned())));
    }
    declarations
}

fn declared_in(model: &Model) -> FxHashMap<NodeId, Declared> {
    let named = |id: TypeId| Declared { name: model[id].name.clone(), plain: None };
    let in_use = model.order.iter().filter(|id| model[**id].naming.rank != Rank::Inline);
    let in_use = in_use.flat_map(|id| model[*id].sources.iter().map(|node| (*node, named(*id))));
    let exported = model.definitions.iter().map(|(node, id)| (*node, named(*id)));
    let aliases = model.aliases.iter().rev().filter_map(|alias| {
        let plain = Some(without_names(&alias.ty)).filter(|_| alias.ty.generated().is_none());
        Some((alias.node?, Declared { name: alias.name.clone(), plain }))
    });
    // A later entry takes the place of an earlier one.
    in_use.chain(exported).chain(aliases).collect()
}

/// Only its codec is wanted, which is the same for every generated type as for a `bool`.
fn without_names(ty: &Ty) -> Ty {
    let inner = |ty: &Ty| Box::new(without_names(ty));
    match ty {
        Ty::List(item) => Ty::List(inner(item)),
        Ty::Array(item, length) => Ty::Array(inner(item), *length),
        Ty::Map(_, value) => Ty::Map(None, inner(value)),
        Ty::Nullable(held) => Ty::Nullable(inner(held)),
        Ty::Boxed(held) => Ty::Boxed(inner(held)),
        Ty::Named(_) => Ty::Bool,
        _ => ty.clone(),
    }
}

impl Lowerer<'_, '_> {
    pub(super) fn is_extern(&self, node: NodeId) -> bool {
        self.options.extern_module(&self.graph[node].origin.document).is_some()
    }

    /// The type of a root or a definition, if its file's module has one.
    pub(super) fn extern_type(&mut self, schema: SchemaId, kinds: Kinds) -> Option<Ty> {
        let id = self.written_as(schema).filter(|id| self.graph[*id].is_named())?;
        let node = &self.graph[id];
        let module = self.options.extern_module(&node.origin.document)?;
        let is_root = matches!(node.origin.place, Place::File(_)) && node.custom.rename.is_none();
        let is_wanted = is_root
            || self.edition.definitions_keep_their_names
            || self.needs_a_name(schema, kinds);
        if !(is_wanted && self.is_all_of_its_type(schema, kinds)) {
            return None;
        }
        let Declared { name, plain } = match self.declarations.get(&id) {
            Some(declared) => declared.clone()?,
            None => Declared { name: self.likely_name(id)?, plain: None },
        };
        let path = format!("{module}::{name}");
        if !self.model.externs.contains_key(&path) {
            let plain = plain.map(|ty| self.slot_of(ty, schema));
            let judged = self.judged(schema, kinds);
            let mut modules = self.graph.modules.iter();
            let module = modules.find(|it| it.nodes.iter().any(|(ours, _)| *ours == id));
            let telling_options = module.map_or(option_bits::OPAQUE, |it| it.telling_options);
            let known = Extern { path: path.clone(), node: id, judged, telling_options, plain };
            self.model.externs.insert(path.clone(), known);
        }
        Some(Ty::Foreign(path))
    }

    /// For a schema that the generator would not have read there, so its type is written by hand.
    fn likely_name(&self, id: NodeId) -> Option<String> {
        let node = &self.graph[id];
        match &node.origin.place {
            Place::File(stem) if node.custom.rename.is_none() => {
                let name = node.notes.title.clone().unwrap_or_else(|| stem.clone());
                Some(self.root_label(&Root { name, node: Some(id), ..Root::default() }))
            }
            _ => self.label(id),
        }
    }

    /// Whether the type is a struct or an enum.
    fn needs_a_name(&mut self, schema: SchemaId, kinds: Kinds) -> bool {
        let terms = self.logic.terms_of(schema).within(kinds);
        match kinds.iter().collect::<Vec<_>>()[..] {
            [Kind::Array | Kind::Object] => !self.is_collection(schema, kinds),
            [Kind::String | Kind::Number] => self.logic.finite_values(terms).is_some(),
            _ => kinds.len() > 1,
        }
    }

    /// Where a type of another module may hold, by value, the type that holds it here.
    pub(super) fn box_cycles_through_modules(&mut self) {
        let mut reached: FxHashMap<NodeId, FxHashSet<NodeId>> = FxHashMap::default();
        for id in self.model.order.clone().into_iter().filter(|_| !self.graph.modules.is_empty()) {
            let mut shape = std::mem::take(&mut self.model.types[id.0].shape);
            let on_heap = shape.slots_on_heap();
            for (slot, _) in shape.slots_mut().into_iter().zip(on_heap).filter(|(_, it)| !it) {
                let Slot { ty, nodes, .. } = slot;
                let Ty::Foreign(path) = ty.inline_mut() else { continue };
                let Some(known) = self.model.externs.get(path).filter(|it| it.plain.is_none())
                else {
                    continue;
                };
                let held = reached.entry(known.node).or_insert_with(|| self.held_here(known.node));
                let mut holders = nodes.iter().chain(&self.model[id].nodes);
                let is_nameless = self.model[id].nodes.is_empty() && held.contains(&known.node);
                if holders.any(|node| held.contains(node) && !self.is_extern(*node)) || is_nameless
                {
                    let (known, held) = (known.clone(), Extern::boxed_if_linked(path));
                    self.model.externs.insert(held.clone(), known);
                    *path = held;
                }
            }
            self.model.types[id.0].shape = shape;
        }
    }

    /// The nodes whose values may lie inside one of this node with no list or map in between, from
    /// the first one of our own on.
    fn held_here(&self, start: NodeId) -> FxHashSet<NodeId> {
        let (mut pending, mut seen) = (vec![(start, false)], FxHashSet::default());
        while let Some((id, was_here)) = pending.pop() {
            let (node, is_here) = (&self.graph[id], was_here || !self.is_extern(id));
            if seen.insert((id, is_here)) {
                let members = node.object.properties.iter().map(|(_, member)| *member);
                let is_short = |most| (1..=self.edition.fixed_items as u64).contains(&most);
                let items = node.array.items.filter(|_| node.array.max_items.is_some_and(is_short));
                let items = node.array.prefix.iter().copied().chain(items);
                let inner = node.in_place().chain(members).chain(items);
                pending.extend(inner.map(|inner| (inner, is_here)));
            }
        }
        seen.into_iter().filter(|(_, is_here)| *is_here).map(|(id, _)| id).collect()
    }
}
