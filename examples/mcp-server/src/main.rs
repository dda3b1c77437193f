//! An MCP server on standard input and output. Its one tool gets its arguments, their schema and
//! their validation from `meeting.json`.

use rmcp::handler::server::wrapper::Parameters;
use rmcp::{ServiceExt, tool, tool_router};

schema_macros::include_schema!("meeting.json", edition = 3, derive = [rmcp::schemars::JsonSchema]);

#[derive(Clone)]
struct Calendar;

#[tool_router(server_handler)]
impl Calendar {
    /// Books a meeting, in a room or online.
    #[tool]
    fn book_meeting(&self, Parameters(meeting): Parameters<Meeting>) -> String {
        let place = match &meeting.where_ {
            MeetingWhere::Room { room } => format!("in room {room}"),
            MeetingWhere::Online { link } => format!("at {link}"),
        };
        format!("Booked {} minutes on {} {place}.", meeting.minutes(), meeting.topic)
    }
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<(), Box<dyn std::error::Error>> {
    Calendar.serve(rmcp::transport::stdio()).await?.waiting().await?;
    Ok(())
}
