//! Serves `POST /signups` and `GET /prices/{months}` on the address given as the argument, or else
//! on `127.0.0.1:3000`.

use axum::body::Bytes;
use axum::extract::{FromRequest, Path, Query, Request};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::routing::{get, post};
use axum::{Json, Router};
use schema_runtime::{ErrorKind, Errors, Schema};

schema_macros::include_schema!("signup.json", edition = 2, formats = "assert");
schema_macros::include_schema!(edition = 2, { "title": "Months", "enum": [1, 12] });
schema_macros::include_schema!(edition = 2, {
    "title": "PriceQuery",
    "type": "object",
    "properties": { "seats": { "type": "integer", "minimum": 1, "maximum": 1000, "default": 1 } }
});

/// Extracts any generated type from the body. `Json<T>` validates too, but its refusal is one
/// string, where this gives the client a list of errors with their places.
struct Valid<T>(T);

impl<T: Schema, S: Send + Sync> FromRequest<S> for Valid<T> {
    type Rejection = Response;

    async fn from_request(request: Request, state: &S) -> Result<Self, Response> {
        let body =
            Bytes::from_request(request, state).await.map_err(IntoResponse::into_response)?;
        T::from_json(body).map(Valid).map_err(refuse)
    }
}

fn refuse(errors: Errors) -> Response {
    let is_malformed = errors.iter().any(|error| matches!(error.kind(), ErrorKind::Syntax { .. }));
    let status =
        if is_malformed { StatusCode::BAD_REQUEST } else { StatusCode::UNPROCESSABLE_ENTITY };
    (status, Json(errors)).into_response()
}

async fn sign_up(Valid(signup): Valid<Signup>) -> (StatusCode, String) {
    let seats = match signup.plan {
        SignupPlan::Free => 1,
        SignupPlan::Team { seats } => seats,
    };
    (StatusCode::CREATED, format!("seats for {}: {seats}", signup.email))
}

/// axum's own extractors read numbers from the URL's strings, and validate them.
async fn price(Path(months): Path<Months>, Query(query): Query<PriceQuery>) -> String {
    format!("{} for {months} months", query.seats() * if months == Months::N12 { 90 } else { 9 })
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("listening on {}", listener.local_addr()?);
    let routes =
        Router::new().route("/signups", post(sign_up)).route("/prices/{months}", get(price));
    axum::serve(listener, routes).await
}
