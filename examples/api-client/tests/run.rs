use schema_runtime::Schema;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpListener;
use std::process::Command;

mod nursery {
    schema_macros::include_schema!(
        "nursery.yaml",
        only = "CreatePlantQuery",
        only = "CreatePlantRequest"
    );
}

/// Answers one request on the listener, once it has read it with the description's types.
fn serve(listener: &TcpListener, status: u16, reply: &str) {
    let mut stream = BufReader::new(listener.accept().unwrap().0);
    let lines = stream.by_ref().lines().map(Result::unwrap);
    let head: Vec<String> = lines.take_while(|line| !line.is_empty()).collect();
    let length = head.iter().find_map(|line| line.strip_prefix("Content-Length: ")).unwrap();
    let mut body = String::new();
    stream.by_ref().take(length.parse().unwrap()).read_to_string(&mut body).unwrap();

    let query = head[0].strip_prefix("POST /plants?").unwrap().split(' ').next().unwrap();
    let query: nursery::CreatePlantQuery = serde_urlencoded::from_str(query).unwrap();
    let request = nursery::CreatePlantRequest::from_json(&body).unwrap();
    assert_eq!(
        (query.bed, &*request.name, request.light),
        (Some(4), "Fern", nursery::Light::Shade)
    );
    write!(stream.get_mut(), "HTTP/1.0 {status} Done\r\n\r\n{reply}").unwrap();
}

/// What the example prints, if it succeeds or if it fails, against a server on loopback.
fn call(status: u16, reply: &'static str) -> Result<String, String> {
    let listener = TcpListener::bind("127.0.0.1:0").unwrap();
    let address = listener.local_addr().unwrap().to_string();
    std::thread::spawn(move || serve(&listener, status, reply));
    let output =
        Command::new(env!("CARGO_BIN_EXE_example-api-client")).arg(address).output().unwrap();
    let text = |bytes| String::from_utf8(bytes).unwrap();
    if output.status.success() { Ok(text(output.stdout)) } else { Err(text(output.stderr)) }
}

#[test]
fn the_reply_is_read_as_the_server_sends_it() {
    let printed = call(201, r#"{"id": 7, "name": "Fern", "light": "shade", "gardener": null}"#);
    assert_eq!(printed.unwrap(), "Fern is plant 7, tended by nobody\n");
}

#[test]
fn another_status_has_a_type_of_its_own() {
    assert!(call(409, r#"{"reason": "bed 4 is full"}"#).unwrap_err().contains("bed 4 is full"));
}

#[test]
fn a_reply_that_breaks_the_description_is_an_error() {
    let printed = call(201, r#"{"id": 7, "name": "Fern", "light": "dark", "gardener": null}"#);
    assert!(printed.unwrap_err().contains("/light"));
}
