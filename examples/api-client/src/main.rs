//! Creates a plant on the server whose address is the first argument.

use nursery::{
    CreatePlantConflictResponse, CreatePlantQuery, CreatePlantRequest, CreatePlantResponse, Light,
};
use schema_runtime::{Schema, serde_json};
use std::error::Error;
use std::io::{Read, Write};
use std::net::TcpStream;

mod nursery {
    schema_macros::include_schema!(
        "nursery.yaml",
        only = "createPlant",
        lenient,
        patch = "nursery.patch.yaml",
    );
}

fn main() -> Result<(), Box<dyn Error>> {
    let address = std::env::args().nth(1).ok_or("give the server's address, as HOST:PORT")?;
    let query = CreatePlantQuery { bed: Some(4), ..CreatePlantQuery::default() };
    let request = CreatePlantRequest::new("Fern".to_owned(), Light::Shade);
    query.check()?;
    request.check()?;

    let target = format!("/plants?{}", serde_urlencoded::to_string(&query)?);
    match post(&address, &target, &serde_json::to_string(&request)?)? {
        (201, body) => {
            let plant = CreatePlantResponse::from_json(&body)?;
            let gardener = plant.gardener.map_or("nobody".to_owned(), |gardener| gardener.name);
            println!("{} is plant {}, tended by {gardener}", plant.name, plant.id);
            Ok(())
        }
        (409, body) => Err(CreatePlantConflictResponse::from_json(&body)?.reason.into()),
        (status, _) => Err(format!("the server answered {status}").into()),
    }
}

/// Gives the status and the body. Any HTTP client will do in its place.
fn post(address: &str, target: &str, body: &str) -> Result<(u16, String), Box<dyn Error>> {
    let mut stream = TcpStream::connect(address)?;
    let headers = format!("Host: {address}\r\nContent-Type: application/json");
    let length = body.len();
    write!(
        stream,
        "POST {target} HTTP/1.0\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
    )?;
    let mut reply = String::new();
    stream.read_to_string(&mut reply)?;
    let (head, body) = reply.split_once("\r\n\r\n").ok_or("the reply is not HTTP")?;
    Ok((head.split(' ').nth(1).unwrap_or_default().parse()?, body.to_owned()))
}
