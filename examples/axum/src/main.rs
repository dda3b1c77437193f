//! Serves `POST /signups` on the address given as the argument, or else on `127.0.0.1:3000`.

use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::StatusCode;
use axum::response::{IntoResponse, Response};
use axum::{Json, Router, routing::post};
use schema_runtime::{ErrorKind, Errors, Schema};

schema_macros::include_schema!("signup.json", formats = "assert");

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

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("listening on {}", listener.local_addr()?);
    axum::serve(listener, Router::new().route("/signups", post(sign_up))).await
}
