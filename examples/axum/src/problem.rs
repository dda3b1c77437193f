//! Refusals as RFC 9457 problem details.

use axum::Json;
use axum::body::Bytes;
use axum::extract::{FromRequest, Request};
use axum::http::{StatusCode, header};
use axum::response::{IntoResponse, Response};
use schema_runtime::{Error, ErrorKind, Errors, Schema};

schema_macros::include_schema!(
    "problem.json",
    edition = 3,
    formats = "assert",
    derive = [utoipa::ToSchema]
);

pub const MEDIA_TYPE: &str = "application/problem+json";

impl Problem {
    /// With the type `about:blank`, the title is that of the status.
    pub fn with_detail(status: StatusCode, detail: String) -> Problem {
        let title = status.canonical_reason().unwrap_or_default();
        let problem = Problem::new("about:blank", title, status.as_u16().into());
        Problem { detail: Some(detail), ..problem }
    }
}

impl From<Errors> for Problem {
    fn from(errors: Errors) -> Problem {
        let is_syntax = |error: &Error| matches!(error.kind(), ErrorKind::Syntax { .. });
        let (status, detail) = match errors.iter().any(is_syntax) {
            true => (StatusCode::BAD_REQUEST, "The body is not JSON."),
            false => (StatusCode::UNPROCESSABLE_ENTITY, "The body does not match its schema."),
        };
        let violation = |error: &Error| {
            Violation::new(error.code(), error.instance_path().to_string(), error.message())
        };
        let errors = Some(errors.iter().map(violation).collect());
        Problem { errors, ..Problem::with_detail(status, detail.to_owned()) }
    }
}

impl IntoResponse for Problem {
    fn into_response(self) -> Response {
        let status = u16::try_from(self.status).ok().and_then(|it| StatusCode::from_u16(it).ok());
        let status = status.unwrap_or(StatusCode::INTERNAL_SERVER_ERROR);
        (status, [(header::CONTENT_TYPE, MEDIA_TYPE)], Json(self)).into_response()
    }
}

/// Extracts any generated type from the body. `Json<T>` validates too, but its refusal is one
/// string, where this gives the client a list of errors with their places.
pub struct Valid<T>(pub T);

impl<T: Schema, S: Send + Sync> FromRequest<S> for Valid<T> {
    type Rejection = Problem;

    async fn from_request(request: Request, state: &S) -> Result<Self, Problem> {
        let body = Bytes::from_request(request, state).await;
        let body = body.map_err(|it| Problem::with_detail(it.status(), it.body_text()))?;
        Ok(Valid(T::from_json(body)?))
    }
}
