//! The routes about the server and the store as a whole.

use std::sync::Arc;

use axum::extract::State;
use axum::http::Uri;
use axum::response::Response;
use pvd::Costs;
use pvd_client::wire;

use crate::app::App;
use crate::parameters::Parameters;
use crate::reply::{Refusal, Reply, respond};

/// It waits for no worker, so a busy server is not taken for a dead one.
pub(super) async fn health() -> Result<Reply, Refusal> {
    Reply::json(&serde_json::json!({ "status": "ok" }))
}

pub(super) async fn openapi() -> Response {
    respond(wire::JSON, include_str!("openapi.json").into())
}

pub(super) async fn stats(State(app): State<Arc<App>>) -> Result<Reply, Refusal> {
    let stats = *app.stats();
    Reply::json(&stats)
}

pub(super) async fn summary(State(app): State<Arc<App>>) -> Result<Response, Refusal> {
    app.read(|app, revision| Reply::json(&wire::State::new(&app.index.summary(), revision))).await
}

pub(super) async fn info(State(app): State<Arc<App>>) -> Result<Response, Refusal> {
    app.read(|app, _| Reply::json(&wire::Info::new(app.store.info(), &app.store.notes()?))).await
}

pub(super) async fn changes(State(app): State<Arc<App>>, uri: Uri) -> Result<Response, Refusal> {
    let since = Parameters::new(&uri, &["since"])?.text("since").and_then(wire::parse_revision);
    let wrong = || Refusal::malformed("since must be the revision of an earlier answer");
    let since = since.ok_or_else(wrong)?;
    app.read(move |app, _| {
        let ((revision, boxes), mut costs) = (app.store.history(since)?, Costs::default());
        let state = wire::State::new(&app.index.summary(), revision);
        costs.polls = 1;
        Ok(Reply::json(&wire::Changes::new(state, boxes))?.costing(costs))
    })
    .await
}
