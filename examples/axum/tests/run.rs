use schema_runtime::{Value, serde_json};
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
        (head.split(' ').nth(1).unwrap().parse().unwrap(), body.to_owned())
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
    let errors = body["errors"].as_array().unwrap();
    let mut keywords: Vec<_> =
        errors.iter().map(|error| error["keywordLocation"].as_str().unwrap()).collect();
    keywords.sort_unstable();
    assert_eq!((status, keywords), (422, vec!["/properties/email/format", "/then/required"]));
}

#[test]
fn a_body_that_is_no_json_gets_400() {
    assert_eq!(Server::start().post("{").0, 400);
}

#[test]
fn numbers_in_the_url_are_read_and_validated() {
    let server = Server::start();
    assert_eq!(server.ask("GET /prices/12?seats=2", ""), (200, "180 for 12 months".to_owned()));
    let (status, body) = server.ask("GET /prices/12?seats=0", "");
    assert!(status == 400 && body.contains("/seats: expected at least 1"), "{body}");
    assert_eq!(server.ask("GET /prices/2", "").0, 400);
}
