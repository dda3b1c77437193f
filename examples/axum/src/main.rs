//! Serves `POST /signups`, `GET /prices/{months}` and `GET /openapi.json` on the address given as
//! the argument, or else on `127.0.0.1:3000`.

mod problem;

use axum::extract::rejection::{PathRejection, QueryRejection};
use axum::extract::{Path, Query};
use axum::http::StatusCode;
use axum::routing::{get, post};
use axum::{Json, Router};
use problem::{MEDIA_TYPE, Problem, Valid};
use utoipa::OpenApi;

schema_macros::include_schema!(
    "signup.json",
    edition = 3,
    formats = "assert",
    derive = [utoipa::ToSchema]
);
schema_macros::include_schema!(edition = 3, derive = [utoipa::ToSchema], {
    "title": "Months",
    "enum": [1, 12]
});
schema_macros::include_schema!(edition = 3, derive = [utoipa::ToSchema], {
    "title": "PriceQuery",
    "type": "object",
    "properties": { "seats": { "type": "integer", "minimum": 1, "maximum": 1000, "default": 1 } }
});

#[derive(OpenApi)]
#[openapi(paths(sign_up, price))]
struct Api;

#[utoipa::path(post, path = "/signups", request_body = Signup, responses(
    (status = CREATED, description = "The account exists", body = String),
    (status = "4XX", description = "The body is refused", body = Problem, content_type = MEDIA_TYPE),
))]
async fn sign_up(Valid(signup): Valid<Signup>) -> (StatusCode, String) {
    let seats = match signup.plan {
        SignupPlan::Free => 1,
        SignupPlan::Team { seats } => seats,
    };
    (StatusCode::CREATED, format!("seats for {}: {seats}", signup.email))
}

// axum's own extractors read numbers from the URL's strings, and validate them. In OpenAPI, the
// members of an object in the query are parameters of their own.
#[utoipa::path(get, path = "/prices/{months}",
    params(("months" = inline(Months), Path), ("query" = inline(PriceQuery), Query)),
    responses(
        (status = OK, description = "The price", body = String),
        (status = "4XX", description = "The URL is refused", body = Problem, content_type = MEDIA_TYPE),
    ),
)]
async fn price(
    months: Result<Path<Months>, PathRejection>,
    query: Result<Query<PriceQuery>, QueryRejection>,
) -> Result<String, Problem> {
    let Path(months) = months.map_err(|it| Problem::with_detail(it.status(), it.body_text()))?;
    let Query(query) = query.map_err(|it| Problem::with_detail(it.status(), it.body_text()))?;
    Ok(format!(
        "{} for {months} months",
        query.seats() * if months == Months::N12 { 90 } else { 9 }
    ))
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> std::io::Result<()> {
    let address = std::env::args().nth(1).unwrap_or_else(|| "127.0.0.1:3000".to_owned());
    let listener = tokio::net::TcpListener::bind(address).await?;
    println!("listening on {}", listener.local_addr()?);
    let routes = Router::new()
        .route("/signups", post(sign_up))
        .route("/prices/{months}", get(price))
        .route("/openapi.json", get(async || Json(Api::openapi())));
    axum::serve(listener, routes).await
}
