//! The derives of each type: those of its shape, and those of the options that it can have.

use crate::analyze::distinct;
use crate::diagnostic::{Diagnostic, Level};
use crate::lower::finish::held_types;
use crate::lower::{Field, Lowerer, Payload, Role, Shape, Tuple, Ty, TypeDef, TypeId};
use crate::options::Key;
use rustc_hash::FxHashMap;

/// The standard traits that a derive can fail to give.
const DEMANDING: [&str; 6] = ["Eq", "Hash", "PartialOrd", "Ord", "Copy", "Default"];

/// Why a type cannot have a trait.
#[derive(Clone)]
struct Obstacle {
    /// As in "`Gauge::level` holds a float".
    reason: String,
    /// Whether that is a type which this one holds.
    is_further_in: bool,
}

/// The name of the trait, if the path can be one of std's or serde's.
fn well_known(path: &str) -> Option<&str> {
    let from = |root: &&str| path.trim_start_matches([':', ' ']).starts_with(*root);
    let is_known = !path.contains("::") || ["serde", "std", "core"].iter().any(from);
    path.rsplit(':').next().map(str::trim).filter(|_| is_known)
}

/// The traits that its shape lets it derive, and those that it implements in other ways.
fn own_traits(definition: &TypeDef) -> (Vec<&'static str>, Vec<&'static str>) {
    let (mut derived, mut implemented) =
        (vec!["Debug", "Clone", "PartialEq"], vec!["Serialize", "Deserialize"]);
    let (is_key_like, is_copy) = match &definition.shape {
        Shape::Enum(shape) => (
            shape.is_of_values(),
            shape.open_variant().is_none_or(|(_, slot)| slot.ty != Ty::String),
        ),
        Shape::Newtype(slot) => (definition.api.is_like_text, slot.ty != Ty::String),
        _ => (false, false),
    };
    if is_key_like {
        derived.extend(is_copy.then_some("Copy"));
        derived.extend(["Eq", "PartialOrd", "Ord", "Hash"]);
        implemented.extend(["Display", "FromStr"]);
    }
    let has_own_values = match &definition.shape {
        Shape::Struct(record) => record.fields.iter().any(|field| field.preset.is_some()),
        shape => matches!(shape, Shape::Enum(_)) || definition.default.is_some(),
    };
    if has_own_values { &mut implemented } else { &mut derived }
        .extend(definition.has_default.then_some("Default"));
    (derived, implemented)
}

fn has_already(definition: &TypeDef, path: &str) -> bool {
    let (derived, implemented) = own_traits(definition);
    let mut added = definition.api.derives.iter();
    well_known(path).is_some_and(|name| derived.contains(&name) || implemented.contains(&name))
        || added.any(|other| {
            other == path || well_known(other).is_some() && well_known(other) == well_known(path)
        })
}

impl Lowerer<'_, '_> {
    pub(super) fn add_derives(&mut self) -> Result<(), Diagnostic> {
        let (graph, order) = (self.graph, self.model.order.clone());
        let mut selected: Vec<(TypeId, &str)> = Vec::new();
        for id in &order {
            let definition = &mut self.model.types[id.0];
            definition.api.standard_derives = own_traits(definition).0;
            let paths = definition.sources.iter().flat_map(|node| &graph[*node].custom.derives);
            selected.extend(paths.map(|path| (*id, path.as_str())));
        }
        let for_all = self.options.derive.iter().map(String::as_str);
        let demanding = |path| well_known(path).filter(|name| DEMANDING.contains(name));
        let names = distinct(
            for_all.clone().chain(selected.iter().map(|(_, path)| *path)).filter_map(demanding),
        );
        let obstacles: FxHashMap<&str, _> =
            names.into_iter().map(|name| (name, self.obstacles(name))).collect();
        let obstacle = |id: TypeId, path| obstacles[demanding(path)?].get(&id);
        for path in for_all {
            order
                .iter()
                .filter(|id| obstacle(**id, path).is_none())
                .for_each(|id| self.derive(*id, path));
        }
        for (id, path) in selected {
            match obstacle(id, path) {
                Some(obstacle) => self.refuse_derive(id, path, obstacle)?,
                None if self.edition.derives_reach_held_types && demanding(path).is_some() => {
                    self.derive_within(id, path)
                }
                None => {}
            }
            self.derive(id, path);
        }
        Ok(())
    }

    fn derive(&mut self, id: TypeId, path: &str) {
        let definition = &mut self.model.types[id.0];
        if !has_already(definition, path) {
            definition.api.derives.push(path.to_owned());
        }
    }

    fn derive_within(&mut self, id: TypeId, path: &str) {
        let (name, mut pending) = (well_known(path).unwrap_or_default(), vec![id]);
        while let Some(id) = pending.pop() {
            if !has_already(&self.model[id], path) {
                self.derive(id, path);
                pending.extend(
                    needed_types(&self.model[id], name).iter().flat_map(|(_, ty)| held_types(ty)),
                );
            }
        }
    }

    /// Where the derive stays on the selected type, the user may have written the impl for a held one.
    fn refuse_derive(
        &mut self,
        id: TypeId,
        path: &str,
        obstacle: &Obstacle,
    ) -> Result<(), Diagnostic> {
        let definition = &self.model[id];
        let mut error = Key::Derive
            .error(format!(
                "`{}` cannot derive `{path}`, because {}",
                definition.name, obstacle.reason
            ))
            .help("give that field a type of your own with `replace`, or leave the derive out");
        if let Some(node) = definition.sources.first().map(|node| &self.graph[*node].origin) {
            error = error.at(node.span, &node.pointer);
        }
        if obstacle.is_further_in && !self.edition.derives_reach_held_types {
            let code = crate::diagnostic::code::UNDERIVABLE;
            self.model.warnings.push(Diagnostic { level: Level::Warning, code, ..error });
            return Ok(());
        }
        Err(error)
    }

    fn obstacles(&self, name: &str) -> FxHashMap<TypeId, Obstacle> {
        let mut holders: FxHashMap<TypeId, Vec<TypeId>> = FxHashMap::default();
        let (mut found, mut pending) = (FxHashMap::default(), Vec::new());
        for id in self.model.order.iter().copied().filter(|id| !has_already(&self.model[*id], name))
        {
            let definition = &self.model[id];
            let needed = needed_types(definition, name);
            needed
                .iter()
                .flat_map(|(_, ty)| held_types(ty))
                .for_each(|held| holders.entry(held).or_default().push(id));
            let has_no_default = name == "Default" && matches!(definition.shape, Shape::Enum(_));
            let reason = has_no_default
                .then(|| format!("no variant of `{}` is its default", definition.name));
            let of_field = || {
                needed.iter().find_map(|(place, ty)| {
                    Some(format!("`{place}` holds {}", self.lacking(ty, name)?))
                })
            };
            if let Some(reason) = reason.or_else(of_field) {
                found.insert(id, Obstacle { reason, is_further_in: false });
                pending.push(id);
            }
        }
        while let Some(id) = pending.pop() {
            let obstacle = Obstacle { is_further_in: true, ..found[&id].clone() };
            for holder in holders.remove(&id).unwrap_or_default() {
                found.entry(holder).or_insert_with(|| {
                    pending.push(holder);
                    obstacle.clone()
                });
            }
        }
        found
    }

    /// What in a type lacks the trait, generated types aside. The user's own are taken to have it.
    fn lacking(&self, ty: &Ty, name: &str) -> Option<&'static str> {
        match (ty, name) {
            (Ty::Float, "Eq" | "Hash" | "Ord") => Some("a float"),
            (Ty::Any(_), "PartialOrd" | "Ord" | "Copy") => Some("a `Value`"),
            (Ty::String, "Copy") => Some("a `String`"),
            (Ty::List(_) | Ty::Map(..) | Ty::Boxed(_), "Copy") => Some("its values on the heap"),
            (Ty::Map(..), "Hash" | "PartialOrd" | "Ord") if self.options.map_type.is_some() => {
                Some("a map of `map_type`")
            }
            (
                Ty::List(inner)
                | Ty::Array(inner, _)
                | Ty::Map(_, inner)
                | Ty::Nullable(inner)
                | Ty::Boxed(inner),
                _,
            ) => self.lacking(inner, name),
            _ => None,
        }
    }
}

/// The places in a type that need the trait too, each with its path in Rust.
fn needed_types(definition: &TypeDef, name: &str) -> Vec<(String, Ty)> {
    let of_fields = |owner: &str, fields: &[Field]| {
        let ty = |field: &Field| match field.role {
            Role::Required(_) | Role::Part => field.slot.ty.clone(),
            Role::Optional(..) => Ty::Nullable(Box::new(field.slot.ty.clone())),
            Role::Entries(_) => Ty::Map(None, Box::new(field.slot.ty.clone())),
        };
        Vec::from_iter(fields.iter().map(|field| (format!("{owner}::{}", field.name), ty(field))))
    };
    let of_tuple = |owner: &str, tuple: &Tuple| {
        let rest = tuple.rest.iter().map(|slot| Ty::List(Box::new(slot.ty.clone())));
        let types = tuple.positions.iter().map(|slot| slot.ty.clone()).chain(rest);
        Vec::from_iter(types.enumerate().map(|(index, ty)| (format!("{owner}::{index}"), ty)))
    };
    let owner = &definition.name;
    let mut needed = match &definition.shape {
        Shape::Unit => Vec::new(),
        Shape::Newtype(slot) => vec![(format!("{owner}::0"), slot.ty.clone())],
        Shape::Struct(record) => of_fields(owner, &record.fields),
        Shape::Tuple(tuple) => of_tuple(owner, tuple),
        Shape::Enum(shape) => (shape.variants.iter())
            .flat_map(|variant| match (format!("{owner}::{}", variant.name), &variant.payload) {
                (_, Payload::Constant(_)) => Vec::new(),
                (path, Payload::Wrapped(slot)) => vec![(path, slot.ty.clone())],
                (path, Payload::Record(record)) => of_fields(&path, &record.fields),
                (path, Payload::Items(_, tuple)) => of_tuple(&path, tuple),
            })
            .collect(),
    };
    needed.retain(|(_, ty)| {
        name != "Default" || !matches!(ty, Ty::Nullable(_) | Ty::List(_) | Ty::Map(..))
    });
    needed
}
