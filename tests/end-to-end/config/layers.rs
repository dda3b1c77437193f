//! Layering with figment and with config-rs.

use figment::Figment;
use figment::providers::{Env, Format, Serialized, Toml};
use serde_json::{Value, json};
use std::process::Command;

schema_macros::include_schema!(name = App, edition = 3, defaults = "fill", formats = assert, {
    "type": "object",
    "properties": {
        "name": { "type": "string" },
        "since": { "type": "string", "format": "date" },
        "hosts": { "type": "array", "items": { "type": "string" }, "default": [] },
        "db": {
            "type": "object",
            "properties": {
                "port": { "type": "integer", "minimum": 1024, "default": 5432 },
                "tls": { "type": "boolean", "default": false },
                "password": { "type": "string", "pattern": "^[0-9]*$", "writeOnly": true }
            },
            "additionalProperties": false
        }
    },
    "required": ["name"],
    "additionalProperties": false
});

const FILE: &str = "name = 'shop'\nsince = 2024-05-01\n[db]\nport = 2000";

fn layered(hosts: Value) -> Value {
    let db = json!({"port": 6000, "tls": true, "password": "0123"});
    json!({"name": "shop", "since": "2024-05-01", "hosts": hosts, "db": db})
}

/// Runs this same test again in a process with these variables. True in that process.
fn has_environment(test: &str, variables: &[(&str, &str)]) -> bool {
    if std::env::var_os(variables[0].0).is_some() {
        return true;
    }
    let mut again = Command::new(std::env::current_exe().unwrap());
    let output = again.args(["--exact", test]).envs(variables.iter().copied()).output().unwrap();
    let printed = String::from_utf8_lossy(&output.stdout);
    assert!(printed.contains(" 1 passed"), "{printed}");
    false
}

#[test]
fn figment_layers_the_environment_over_a_file() {
    let variables = [
        ("SHOP_DB__PORT", "6000"),
        ("SHOP_DB__TLS", "true"),
        ("SHOP_DB__PASSWORD", "\"0123\""),
        ("SHOP_HOSTS", "[a, b]"),
        ("WRONG_DB__PORT", "80"),
        ("WRONG_DB__PASSWORD", "hunter2"),
    ];
    if !has_environment("layers::figment_layers_the_environment_over_a_file", &variables) {
        return;
    }
    let layers =
        |prefix| Figment::from(Toml::string(FILE)).merge(Env::prefixed(prefix).split("__"));
    let app: App = layers("SHOP_").extract().unwrap();
    assert_eq!(serde_json::to_value(&app).unwrap(), layered(json!(["a", "b"])));
    assert_eq!(Figment::from(Serialized::defaults(&app)).extract::<App>().unwrap(), app);
    let error = layers("WRONG_").extract::<App>().unwrap_err().to_string();
    assert!(error.contains("/db/port: expected at least 1024, found 80"), "{error}");
    assert!(error.contains("/db/password") && !error.contains("hunter2"), "{error}");
}

#[test]
fn config_rs_layers_the_environment_over_a_file() {
    let variables = [
        ("SHOP_DB__PORT", "6000"),
        ("SHOP_DB__TLS", "true"),
        ("SHOP_DB__PASSWORD", "0123"),
        ("SHOP_HOSTS", "a,b"),
        ("WRONG_DB__PORT", "80"),
        ("WRONG_DB__PASSWORD", "hunter2"),
    ];
    if !has_environment("layers::config_rs_layers_the_environment_over_a_file", &variables) {
        return;
    }
    let layers = |prefix| {
        let environment =
            config::Environment::with_prefix(prefix).prefix_separator("_").separator("__");
        let file = config::File::from_str(FILE, config::FileFormat::Toml);
        config::Config::builder().add_source(file).add_source(environment).build().unwrap()
    };
    let app: App = layers("SHOP").try_deserialize().unwrap();
    assert_eq!(serde_json::to_value(&app).unwrap(), layered(json!(["a", "b"])));
    assert_eq!(layers("SHOP").get::<AppDb>("db").unwrap(), app.db);
    let error = layers("WRONG").try_deserialize::<App>().unwrap_err().to_string();
    assert!(error.contains("/db/port: expected at least 1024, found 80"), "{error}");
    assert!(error.contains("/db/password") && !error.contains("hunter2"), "{error}");
}
