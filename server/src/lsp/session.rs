//! What every handler starts from: the client, and a locked look at one document.

use super::convert::Positions;
use super::guard::guarded;
use super::peer::Peer;
use super::settings::Settings;
use super::state::{OpenFile, Shared};
use super::uri::key;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{TextDocumentIdentifier, TextDocumentPositionParams};
use treadle_analysis::Analysis;
use treadle_syntax::TextSize;

#[derive(Clone)]
pub struct Session {
    pub client: Client,
    pub state: Shared,
}

/// A checked document, and what is needed to answer a question about it.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub file: &'a Analysis,
    pub at: Positions<'a>,
    pub peer: Peer,
    pub settings: &'a Settings,
}

impl Session {
    /// A document that is not open has an empty answer.
    pub fn with_file<T>(
        &self,
        document: &TextDocumentIdentifier,
        answer: impl FnOnce(&mut OpenFile, Peer, &Settings) -> Option<T>,
    ) -> Result<Option<T>> {
        let state = &mut *self.state.lock();
        let Some(file) = state.files.get_mut(&key(&document.uri)) else {
            return Ok(None);
        };
        guarded(|| Ok(answer(file, state.peer, &state.settings)))
    }

    pub fn about<T>(
        &self,
        document: &TextDocumentIdentifier,
        answer: impl FnOnce(Context) -> T,
    ) -> Result<Option<T>> {
        self.with_file(document, |file, peer, settings| {
            let (file, at) = file.analysis();
            Some(answer(Context {
                file,
                at,
                peer,
                settings,
            }))
        })
    }

    pub fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(Context, TextSize) -> Option<T>,
    ) -> Result<Option<T>> {
        let answer = self.about(&place.text_document, |cx| {
            answer(cx, cx.at.offset(place.position)?)
        });
        answer.map(Option::flatten)
    }

    pub fn diagnostics_changed(&self) {
        let mut state = self.state.lock();
        state.push_diagnostics();
        if state.peer.pulls_diagnostics && state.peer.refreshes_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }
}
