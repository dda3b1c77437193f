//! The editions. Each is a set of named choices, and no other code asks which edition it is.

/// The choices that decide the names and shapes of generated types.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Edition {
    /// The bodies, responses and query parameters of an API's operations get types.
    pub types_for_operations: bool,
    /// Without the option `direction`, `required` does not bind a `readOnly` or `writeOnly`
    /// property in OpenAPI 3.0 and Swagger, so that one type serves both ways.
    pub one_way_properties_are_optional: bool,
}

impl Edition {
    pub const FIRST: Edition =
        Edition { types_for_operations: false, one_way_properties_are_optional: false };

    pub const SECOND: Edition =
        Edition { types_for_operations: true, one_way_properties_are_optional: true };
}
