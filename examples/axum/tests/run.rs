use schema_runtime::serde_json::{self, Value, json};
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

/// The example, on a free port of the loopback interface.
struct Server {
    process: Child,
    address: String,
}

impl Server {
    fn start() -> Server {
        let mut command = Command::new(env!("CARGO_BIN_EXE_example-axum"));
        let mut process = command.arg("127.0.0.1:0").stdout(Stdio::piped()).spawn().unwrap();
        let mut line = String::new();
        BufReader::new(process.stdout.take().unwrap()).read_line(&mut line).unwrap();
        Server { process, address: line.trim().trim_start_matches("listening on ").to_owned() }
    }

    fn post(&self, body: &str) -> (u16, String) {
        self.ask("POST /signups", body)
    }

    /// The status and the body of the reply.
    fn ask(&self, request: &str, body: &str) -> (u16, String) {
        let mut stream = TcpStream::connect(&self.address).unwrap();
        let head = format!("{request} HTTP/1.1\r\nHost: localhost\r\nConnection: close");
        write!(stream, "{head}\r\nContent-Length: {}\r\n\r\n{body}", body.len()).unwrap();
        let mut reply = String::new();
        stream.read_to_string(&mut reply).unwrap();
        let (head, body) = reply.split_once("\r\n\r\n").unwrap();
        let status = head.split(' ').nth(1).unwrap().parse().unwrap();
        assert_eq!(
            status >= 400,
            head.contains("content-type: application/problem+json"),
            "{head}"
        );
        (status, body.to_owned())
    }
}

impl Drop for Server {
    fn drop(&mut self) {
        self.process.kill().unwrap();
        self.process.wait().unwrap();
    }
}

#[test]
fn a_valid_body_reaches_the_handler() {
    let reply = Server::start().post(r#"{"email": "ada@example.com", "plan": "team", "seats": 5}"#);
    assert_eq!(reply, (201, "seats for ada@example.com: 5".to_owned()));
}

#[test]
fn an_invalid_body_gets_422_and_every_error() {
    let (status, body) = Server::start().post(r#"{"email": "ada", "plan": "team"}"#);
    let body: Value = serde_json::from_str(&body).unwrap();
    assert_eq!((status, &body["status"], &body["type"]), (422, &json!(422), &json!("about:blank")));
    let errors = body["errors"].as_array().unwrap();
    let found = Vec::from_iter(errors.iter().map(|it| json!([it["code"], it["pointer"]])));
    assert_eq!(found, [json!(["format", "/email"]), json!(["required", ""])]);
    assert_eq!(errors[1]["detail"], r#""seats" is required because "plan" is "team""#);
}

#[test]
fn a_body_that_is_no_json_gets_400() {
    let (status, body) = Server::start().post("{");
    assert!(status == 400 && body.contains(r#""code":"syntax""#), "{body}");
}

#[test]
fn the_openapi_document_has_the_keys_and_the_tag_of_the_schema() {
    let (_, body) = Server::start().ask("GET /openapi.json", "");
    let document: Value = serde_json::from_str(&body).unwrap();
    let content = &document["paths"]["/signups"]["post"]["requestBody"]["content"];
    assert_eq!(content["application/json"]["schema"]["$ref"], "#/components/schemas/Signup");
    let schemas = &document["components"]["schemas"];
    let [members, cases] = &schemas["Signup"]["allOf"].as_array().unwrap()[..] else {
        panic!("{schemas:#}")
    };
    assert_eq!(members["properties"]["email"], json!({"type": "string", "format": "email"}));
    let team = &cases["oneOf"][1]["allOf"];
    assert_eq!(team[0]["properties"]["plan"]["enum"], json!(["team"]));
    assert_eq!(team[1]["properties"]["seats"], json!({"type": "integer", "minimum": 2}));
    assert_eq!(schemas["Violation"]["required"], json!(["code", "pointer", "detail"]));
    assert!(schemas["Problem"]["properties"]["type"].is_object());
}

#[test]
fn numbers_in_the_url_are_read_and_validated() {
    let server = Server::start();
    assert_eq!(server.ask("GET /prices/12?seats=2", ""), (200, "180 for 12 months".to_owned()));
    let (status, body) = server.ask("GET /prices/12?seats=0", "");
    assert!(status == 400 && body.contains("/seats: expected at least 1"), "{body}");
    assert_eq!(server.ask("GET /prices/2", "").0, 400);
}
