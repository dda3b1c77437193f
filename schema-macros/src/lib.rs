//! `include_schema!`.
