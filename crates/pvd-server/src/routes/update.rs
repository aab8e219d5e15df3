//! The one route that writes.

use std::sync::Arc;
use std::thread;

use axum::body::{Body, Bytes, HttpBody};
use axum::extract::State;
use axum::http::{HeaderMap, StatusCode, header};
use http_body_util::{BodyExt, LengthLimitError, Limited};
use pvd::{Law, Update};
use pvd_client::wire;
use subtle::ConstantTimeEq;
use tokio::sync::oneshot;
use tokio::time::timeout;

use crate::ServeOptions;
use crate::app::App;
use crate::reply::{Refusal, Reply};

/// The body is read only for a client with the token, and only when its turn has come.
pub(super) async fn update(
    State(app): State<Arc<App>>,
    headers: HeaderMap,
    body: Body,
) -> Result<Reply, Refusal> {
    authorize(&app.options, &headers)?;
    if body.size_hint().lower() > app.options.max_body as u64 {
        return Err(too_long(&app.options));
    }
    let turn = timeout(app.options.timeout, Arc::clone(&app.writer).acquire_owned())
        .await
        .map_err(|_| Refusal::unavailable("another update is taking too long"))?
        .map_err(|_| Refusal::unavailable("the server is stopping"))?;
    let body = receive(&app.options, body).await?;
    // From here there is no time limit: the client must learn what became of its update.
    let (outcome, committed) = oneshot::channel();
    // A thread of its own, so that it neither waits for a worker nor takes one from the readers.
    let writer = thread::Builder::new().name("pvd-writer".into()).spawn(move || {
        let _turn = turn;
        let _ = outcome.send(commit(app, &body));
    });
    writer.map_err(Refusal::unavailable)?;
    committed.await.map_err(|_| Refusal::internal("the update ended without an outcome"))?
}

fn authorize(options: &ServeOptions, headers: &HeaderMap) -> Result<(), Refusal> {
    let Some(token) = &options.token else {
        return Err(Refusal::new(StatusCode::FORBIDDEN, "the server is read-only"));
    };
    let given = headers.get(header::AUTHORIZATION).and_then(|value| value.to_str().ok());
    let bearer = given
        .and_then(|value| value.split_once(' '))
        .filter(|(scheme, _)| scheme.eq_ignore_ascii_case("bearer"));
    let cause = match bearer {
        Some((_, given)) if given.trim().as_bytes().ct_eq(token.as_bytes()).into() => return Ok(()),
        Some(_) => "the token is wrong",
        None => "an update needs a bearer token",
    };
    Err(Refusal::new(StatusCode::UNAUTHORIZED, cause))
}

async fn receive(options: &ServeOptions, body: Body) -> Result<Bytes, Refusal> {
    let patience = options.patience;
    match timeout(patience, Limited::new(body, options.max_body).collect()).await {
        Ok(Ok(body)) => Ok(body.to_bytes()),
        Ok(Err(cause)) if cause.is::<LengthLimitError>() => Err(too_long(options)),
        Ok(Err(cause)) => Err(Refusal::malformed(format!("the body cannot be read: {cause}"))),
        Err(_) => Err(Refusal::new(
            StatusCode::REQUEST_TIMEOUT,
            format!("the body did not arrive within the limit of {patience:?}"),
        )),
    }
}

fn too_long(options: &ServeOptions) -> Refusal {
    let cause = format!("the body is longer than the server's limit of {} bytes", options.max_body);
    Refusal::new(StatusCode::PAYLOAD_TOO_LARGE, cause)
}

/// It lets go of the store before the turn ends, so a server that has stopped holds no lock.
fn commit(app: Arc<App>, body: &[u8]) -> Result<Reply, Refusal> {
    let given: wire::Update = serde_json::from_slice(body)
        .map_err(|cause| Refusal::malformed(format!("the body is not an update: {cause}")))?;
    let space = app.index.space();
    // Where `pvd insert` would read a Gaussian, a uniform object is unlikely to be what was meant.
    let notes: serde_json::Value = serde_json::from_slice(&app.store.notes()?).unwrap_or_default();
    let usual = (notes["model"] != "gaussian").then_some(Law::Uniform);
    let objects = given.insert.iter().enumerate().map(|(index, new)| {
        new.object(space, usual)
            .map_err(|cause| Refusal::malformed(format!("insert[{index}]: {cause}")))
    });
    let update = Update::default().insert(objects.collect::<Result<Vec<_>, _>>()?);
    let done = app.store.update(&update.remove(given.remove))?;
    app.stats().updates += 1;
    Reply::json(&wire::Updated::new(done, app.store.revision()))
}
