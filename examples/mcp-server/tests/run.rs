use rmcp::model::CallToolRequestParams;
use rmcp::service::RunningService;
use rmcp::{RoleClient, ServiceExt};
use schema_runtime::serde_json::{self, Value, json};
use std::process::Stdio;
use tokio::process::{Child, Command};

/// The example as a child process, and rmcp's client on its pipes.
struct Session {
    client: RunningService<RoleClient, ()>,
    _server: Child,
}

impl Session {
    async fn start() -> Session {
        let mut command = Command::new(env!("CARGO_BIN_EXE_example-mcp-server"));
        command.stdin(Stdio::piped()).stdout(Stdio::piped()).kill_on_drop(true);
        let mut server = command.spawn().unwrap();
        let pipes = (server.stdout.take().unwrap(), server.stdin.take().unwrap());
        Session { client: ().serve(pipes).await.unwrap(), _server: server }
    }

    /// Whether the call failed, and the text of its result.
    async fn book(&self, arguments: Value) -> (bool, String) {
        let arguments = serde_json::from_value(arguments).unwrap();
        let call = CallToolRequestParams::new("book_meeting").with_arguments(arguments);
        let result = self.client.call_tool(call).await.unwrap();
        (result.is_error == Some(true), result.content[0].as_text().unwrap().text.clone())
    }
}

#[tokio::test]
async fn the_tool_is_listed_with_the_schema_as_it_was_written() {
    let tools = Session::start().await.client.list_all_tools().await.unwrap();
    let [tool] = &tools[..] else { panic!("{tools:?}") };
    let mut written: Value = serde_json::from_str(include_str!("../meeting.json")).unwrap();
    // rmcp takes the title off, and schemars names the draft.
    written.as_object_mut().unwrap().remove("title");
    written["$schema"] = "https://json-schema.org/draft/2020-12/schema".into();
    assert_eq!((&*tool.name, json!(tool.input_schema)), ("book_meeting", written));
}

#[tokio::test]
async fn a_good_call_of_each_case_reaches_the_tool() {
    let session = Session::start().await;
    let reply = session.book(json!({"topic": "tea", "where": "room", "room": "B12"})).await;
    assert_eq!(reply, (false, "Booked 30 minutes on tea in room B12.".to_owned()));
    let online =
        json!({"topic": "tea", "minutes": 5, "where": "online", "link": "https://a.example"});
    let reply = session.book(online).await;
    assert_eq!(reply, (false, "Booked 5 minutes on tea at https://a.example.".to_owned()));
}

#[tokio::test]
async fn a_bad_call_gets_the_error_of_the_schema() {
    let session = Session::start().await;
    let (is_error, text) = session.book(json!({"topic": "tea", "where": "room"})).await;
    assert!(is_error && text.contains(r#""room" is required because "where" is "room""#), "{text}");
    let long = json!({"topic": "tea", "minutes": 600, "where": "room", "room": "B12"});
    let (is_error, text) = session.book(long).await;
    assert!(is_error && text.contains("/minutes: expected at most 240"), "{text}");
}
