//! `ToSchema` for generated types. The impls are a macro, so this crate needs no utoipa.
//!
//! A schema of utoipa is of one sort: a reference, a union, an array or an object. Its own
//! `Deserialize` picks a sort and drops the other keywords, so a schema is taken apart here first.

use super::{Entry, with_definitions};
use serde_json::{Map, Value, json};

type Keywords = Map<String, Value>;

const ANNOTATIONS: [&str; 8] = [
    "title",
    "description",
    "default",
    "examples",
    "deprecated",
    "readOnly",
    "writeOnly",
    "$comment",
];
const OF_ARRAYS: [&str; 5] = ["prefixItems", "items", "minItems", "maxItems", "uniqueItems"];

/// A schema of one sort.
pub struct Piece {
    pub sort: Sort,
    /// Those without subschemas.
    pub keywords: Value,
}

pub enum Sort {
    Reference,
    AllOf(Vec<Piece>),
    AnyOf(Vec<Piece>),
    OneOf(Vec<Piece>),
    /// Without `items`, no further item is allowed.
    Array {
        prefix: Vec<Piece>,
        items: Option<Box<Piece>>,
    },
    /// Also for scalars.
    Object {
        /// If not, `keywords` has a `type` only because utoipa cannot read them without one.
        has_type: bool,
        properties: Vec<(String, Piece)>,
        additional: Option<Result<Box<Piece>, bool>>,
        names: Option<Box<Piece>>,
    },
}

/// The schema of an entry, and the components that it refers to.
#[inline]
pub fn pieces(table: &[Entry], root: usize) -> (Piece, impl Iterator<Item = (String, Piece)>) {
    let uri = |index: usize| format!("#/components/schemas/{}", table[index].name);
    let (schema, definitions) = with_definitions(table, root, uri);
    let named = |(index, schema): (usize, Value)| {
        (table[index].name.to_owned(), Piece::of(super::with_type(&table[index], schema)))
    };
    (Piece::of(schema), definitions.into_iter().map(named))
}

impl Piece {
    /// For a place where utoipa takes no reference.
    #[inline]
    fn inline(schema: Value) -> Piece {
        let piece = Piece::of(schema);
        if matches!(piece.sort, Sort::Reference) { Piece::all_of(vec![piece]) } else { piece }
    }

    #[inline]
    fn all_of(parts: Vec<Piece>) -> Piece {
        Piece { sort: Sort::AllOf(parts), keywords: json!({}) }
    }

    #[inline]
    fn of(schema: Value) -> Piece {
        let mut keywords = match schema {
            Value::Object(keywords) => keywords,
            // No value has two types, and the model has no other way to say `false`.
            Value::Bool(false) => {
                let types = json!([{"type": "null"}, {"type": "string"}]);
                return Piece::of(json!({"description": "Not allowed.", "allOf": types}));
            }
            _ => Keywords::new(),
        };
        let annotations = take(&mut keywords, &ANNOTATIONS);
        let reference = take(&mut keywords, &["$ref"]);
        let reference = (!reference.is_empty())
            .then(|| Piece { sort: Sort::Reference, keywords: reference.into() });
        let mut parts = Vec::from_iter(reference);
        let mut list = |keyword| keywords.remove(keyword).map(|it| each(it, Piece::of));
        parts.extend(list("allOf").unwrap_or_default());
        let unions = [list("anyOf").map(Sort::AnyOf), list("oneOf").map(Sort::OneOf)];
        parts.extend(unions.into_iter().flatten().map(|sort| Piece { sort, keywords: json!({}) }));
        let array = Piece::array(&mut keywords);
        if !keywords.is_empty() || parts.is_empty() && array.is_none() {
            parts.insert(0, Piece::object(keywords));
        }
        parts.splice(..0, array);
        let takes_annotations = |piece: &Piece| match piece.sort {
            Sort::Reference => annotations.keys().all(|keyword| keyword == "description"),
            Sort::AnyOf(_) => !annotations.contains_key("title"),
            _ => true,
        };
        let only = if parts.len() == 1 { parts.pop_if(|it| takes_annotations(it)) } else { None };
        let mut piece = only.unwrap_or_else(|| Piece::all_of(parts));
        if let Value::Object(keywords) = &mut piece.keywords {
            keywords.extend(annotations);
        }
        piece
    }

    /// Takes the keywords of arrays, and `type` if no other keyword is left.
    #[inline]
    fn array(keywords: &mut Keywords) -> Option<Piece> {
        let mut own = Some(take(keywords, &OF_ARRAYS)).filter(|own| !own.is_empty())?;
        let types = if keywords.len() == 1 {
            keywords.remove("type")
        } else {
            keywords.get("type").cloned()
        };
        let any_type = || json!(["array", "object", "string", "number", "boolean", "null"]);
        own.insert("type".to_owned(), types.unwrap_or_else(any_type));
        let prefix = own.remove("prefixItems").map(|it| each(it, Piece::inline));
        let items = own.insert("items".to_owned(), false.into()).unwrap_or(true.into());
        let items = (items != false).then(|| Box::new(Piece::of(items)));
        let sort = Sort::Array { prefix: prefix.unwrap_or_default(), items };
        Some(Piece { sort, keywords: own.into() })
    }

    #[inline]
    fn object(mut keywords: Keywords) -> Piece {
        let has_type = keywords.contains_key("type");
        keywords.entry("type").or_insert("object".into());
        if let Some(value) = keywords.remove("const") {
            keywords.insert("enum".to_owned(), json!([value]));
        }
        let properties = match keywords.remove("properties") {
            Some(Value::Object(all)) => {
                all.into_iter().map(|(key, it)| (key, Piece::of(it))).collect()
            }
            _ => Vec::new(),
        };
        let additional = keywords.remove("additionalProperties").map(|schema| match schema {
            Value::Bool(is_open) => Err(is_open),
            schema => Ok(Box::new(Piece::of(schema))),
        });
        let names = keywords.remove("propertyNames").map(|it| Box::new(Piece::inline(it)));
        let sort = Sort::Object { has_type, properties, additional, names };
        Piece { sort, keywords: keywords.into() }
    }
}

#[inline]
fn take(keywords: &mut Keywords, wanted: &[&str]) -> Keywords {
    wanted.iter().filter_map(|keyword| keywords.remove_entry(*keyword)).collect()
}

#[inline]
fn each(list: Value, piece: fn(Value) -> Piece) -> Vec<Piece> {
    if let Value::Array(schemas) = list {
        schemas.into_iter().map(piece).collect()
    } else {
        Vec::new()
    }
}

/// One of utoipa's structs, from its keywords and an empty list under `branches`.
pub fn read<T: serde::de::DeserializeOwned>(
    mut keywords: Value,
    branches: Option<&str>,
) -> Option<T> {
    if let (Value::Object(keywords), Some(branches)) = (&mut keywords, branches) {
        keywords.insert(branches.to_owned(), json!([]));
    }
    serde_json::from_value(keywords).ok()
}

/// It implements `ComposeSchema`, as the derive does: `Vec<T>` and generic structs ask for that.
#[doc(hidden)]
#[macro_export]
macro_rules! __utoipa_impls {
    ([$($utoipa:tt)+], $table:ident, $($type:ident = $index:literal,)*) => {
        const _: () = {
            use $($utoipa)+ as __utoipa;
            use $crate::__private::embedded::utoipa as __rt;
            use __utoipa::openapi::{RefOr, schema as __model};
            use ::std::prelude::v1::{Box, Err, None, Ok, Option, Some, String, Vec};

            #[inline]
            fn __any() -> __model::Object {
                __model::Object::with_type(__model::SchemaType::AnyValue)
            }

            #[inline]
            fn __convert(piece: __rt::Piece) -> RefOr<__model::Schema> {
                let converted = match piece.sort {
                    __rt::Sort::Reference => __rt::read(piece.keywords, None).map(RefOr::Ref),
                    _ => __try_inline(piece).map(RefOr::T),
                };
                converted.unwrap_or_else(|| RefOr::T(__model::Schema::Object(__any())))
            }

            #[inline]
            fn __inline(piece: __rt::Piece) -> __model::Schema {
                __try_inline(piece).unwrap_or_else(|| __model::Schema::Object(__any()))
            }

            /// `None` for what the model cannot hold, such as a length beyond `usize`.
            #[inline]
            fn __try_inline(__rt::Piece { sort, keywords }: __rt::Piece) -> Option<__model::Schema> {
                let each = |pieces: Vec<__rt::Piece>| pieces.into_iter().map(__convert).collect();
                Some(match sort {
                    __rt::Sort::Reference => return None,
                    __rt::Sort::AllOf(parts) => {
                        let mut schema: __model::AllOf = __rt::read(keywords, Some("allOf"))?;
                        schema.items = each(parts);
                        __model::Schema::AllOf(schema)
                    }
                    __rt::Sort::AnyOf(branches) => {
                        let mut schema: __model::AnyOf = __rt::read(keywords, Some("anyOf"))?;
                        schema.items = each(branches);
                        __model::Schema::AnyOf(schema)
                    }
                    __rt::Sort::OneOf(branches) => {
                        let mut schema: __model::OneOf = __rt::read(keywords, Some("oneOf"))?;
                        schema.items = each(branches);
                        __model::Schema::OneOf(schema)
                    }
                    __rt::Sort::Array { prefix, items } => {
                        let mut schema: __model::Array = __rt::read(keywords, None)?;
                        schema.prefix_items = prefix.into_iter().map(__inline).collect();
                        if let Some(items) = items {
                            schema.items = __model::ArrayItems::RefOrSchema(Box::new(__convert(*items)));
                        }
                        __model::Schema::Array(schema)
                    }
                    __rt::Sort::Object { has_type, properties, additional, names } => {
                        let mut schema: __model::Object = __rt::read(keywords, None)?;
                        if !has_type {
                            schema.schema_type = __model::SchemaType::AnyValue;
                        }
                        schema.properties = properties.into_iter().map(|(key, it)| (key, __convert(it))).collect();
                        schema.additional_properties = additional.map(|additional| Box::new(match additional {
                            Ok(piece) => __model::AdditionalProperties::RefOr(__convert(*piece)),
                            Err(is_open) => __model::AdditionalProperties::FreeForm(is_open),
                        }));
                        schema.property_names = names.map(|names| Box::new(__inline(*names)));
                        __model::Schema::Object(schema)
                    }
                })
            }

            $(
                #[doc(hidden)]
                impl __utoipa::__dev::ComposeSchema for self::$type {
                    #[inline]
                    fn compose(_: Vec<RefOr<__model::Schema>>) -> RefOr<__model::Schema> {
                        __convert(__rt::pieces(&self::$table, $index).0)
                    }
                }

                impl __utoipa::ToSchema for self::$type {
                    #[inline]
                    fn name() -> ::std::borrow::Cow<'static, ::core::primitive::str> {
                        ::std::borrow::Cow::Borrowed(self::$table[$index].name)
                    }

                    #[inline]
                    fn schemas(schemas: &mut Vec<(String, RefOr<__model::Schema>)>) {
                        let components = __rt::pieces(&self::$table, $index).1;
                        schemas.extend(components.map(|(name, piece)| (name, __convert(piece))));
                    }
                }
            )*
        };
    };
}
