//! The keywords for which Ajv allows `$data`.

use crate::kind::{Kind, Kinds};

/// Declares [`DataKeyword`] from rows of: variant, name, the types it tests, the types it takes.
macro_rules! keywords {
    ($($variant:ident $name:literal: $($subject:ident)|* => $($operand:ident)?,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum DataKeyword {
            $($variant,)*
        }

        impl DataKeyword {
            pub fn named(name: &str) -> Option<DataKeyword> {
                match name {
                    $($name => Some(DataKeyword::$variant),)*
                    _ => None,
                }
            }

            pub fn name(self) -> &'static str {
                match self {
                    $(DataKeyword::$variant => $name,)*
                }
            }

            /// Whether it says anything about a value of this type.
            pub fn applies_to(self, kind: Kind) -> bool {
                let only: &[Kind] = match self {
                    $(DataKeyword::$variant => &[$(Kind::$subject),*],)*
                };
                only.is_empty() || only.contains(&kind)
            }

            /// The types that its pointer may find.
            pub fn takes(self) -> Kinds {
                match self {
                    $(DataKeyword::$variant => Kinds::ALL $(& Kinds::only(Kind::$operand))?,)*
                }
            }
        }
    };
}

keywords! {
    Const "const": =>,
    Enum "enum": => Array,
    Minimum "minimum": Number => Number,
    ExclusiveMinimum "exclusiveMinimum": Number => Number,
    Maximum "maximum": Number => Number,
    ExclusiveMaximum "exclusiveMaximum": Number => Number,
    MultipleOf "multipleOf": Number => Number,
    MinLength "minLength": String => Number,
    MaxLength "maxLength": String => Number,
    Pattern "pattern": String => String,
    // Ajv has formats for numbers too, so a number fails where the name is no format.
    Format "format": String | Number => String,
    MinItems "minItems": Array => Number,
    MaxItems "maxItems": Array => Number,
    UniqueItems "uniqueItems": Array => Boolean,
    MinProperties "minProperties": Object => Number,
    MaxProperties "maxProperties": Object => Number,
    Required "required": Object => Array,
}
