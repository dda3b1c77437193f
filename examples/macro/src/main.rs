//! Reads users with types that the macro makes from `user.json`.

use schema_runtime::{Errors, Schema};

schema_macros::include_schema!("user.json");

fn describe(text: &str) -> Result<String, Errors> {
    let User { name, role, .. } = User::from_json(text)?;
    Ok(match role {
        // The schema requires `permissions` of an admin, so it is no `Option` here.
        UserRole::Admin { permissions } => format!("{name} may {}", permissions.join(" and ")),
        UserRole::Guest { expires: Some(day) } => format!("{name} is a guest until {day}"),
        UserRole::Guest { expires: None } => format!("{name} is a guest"),
    })
}

fn main() {
    let documents = [
        r#"{"name": "Ada", "role": "admin", "permissions": ["read", "write"]}"#,
        r#"{"name": "Bo", "role": "guest", "expires": "2030-01-31"}"#,
        r#"{"name": "Cy", "role": "admin"}"#,
    ];
    for text in documents {
        match describe(text) {
            Ok(description) => println!("{description}"),
            Err(errors) => println!("refused: {errors}"),
        }
    }
}
