//! What every handler starts from: the client, and a look at a document's programs. A handler that
//! takes such a look runs in that document's lane.

use super::content::Embedded;
use super::convert::Positions;
use super::guard::guarded;
use super::lane::Lane;
use super::open_file::OpenFile;
use super::peer::Peer;
use super::settings::Settings;
use super::state::Shared;
use std::sync::Arc;
use tower_lsp::Client;
use tower_lsp::jsonrpc::Result;
use tower_lsp::lsp_types::{
    Range, TextDocumentIdentifier, TextDocumentItem, TextDocumentPositionParams, Url,
};
use treadle_analysis::Analysis;
use treadle_analysis::testing::Test;
use treadle_syntax::TextSize;

#[derive(Clone)]
pub struct Session {
    pub client: Client,
    pub state: Shared,
}

/// A checked program, and what is needed to answer a question about it.
#[derive(Clone, Copy)]
pub struct Context<'a> {
    pub file: &'a Analysis,
    pub at: Positions<'a>,
    /// If it stands in a Scala file.
    pub test: Option<Test<'a>>,
    pub peer: Peer,
    pub settings: &'a Settings,
}

impl<'a> Context<'a> {
    pub fn new(
        Embedded { file, at, test }: Embedded<'a>,
        peer: Peer,
        settings: &'a Settings,
    ) -> Self {
        Self {
            file,
            at,
            test,
            peer,
            settings,
        }
    }
}

impl Session {
    pub fn lane(&self, uri: &Url) -> Arc<Lane> {
        self.state.lock().lane(uri)
    }

    pub fn open(&self, item: TextDocumentItem) {
        let lane = self.lane(&item.uri);
        let state = self.state.lock();
        let (peer, settings) = (state.peer, state.settings.clone());
        drop(state);
        let mut file = lane.file();
        file.take().inspect(OpenFile::cancel_runs);
        *file = OpenFile::open(item, peer, settings);
    }

    /// A document that is not open has an empty answer.
    pub fn with_file<T>(
        &self,
        document: &TextDocumentIdentifier,
        answer: impl FnOnce(&mut OpenFile, Peer, &Settings) -> Option<T>,
    ) -> Result<Option<T>> {
        let lane = self.lane(&document.uri);
        let Some(file) = &mut *lane.file() else {
            return Ok(None);
        };
        let (peer, settings) = (file.peer, file.settings.clone());
        guarded(|| Ok(answer(file, peer, &settings)))
    }

    /// Asks about a document that is one program.
    pub fn about<T>(
        &self,
        document: &TextDocumentIdentifier,
        answer: impl FnOnce(Context) -> T,
    ) -> Result<Option<T>> {
        self.with_file(document, |file, peer, settings| {
            Some(answer(Context::new(file.whole_program()?, peer, settings)))
        })
    }

    /// Asks about each program that touches `range`, or about all, and joins the answers.
    pub fn each<T>(
        &self,
        document: &TextDocumentIdentifier,
        range: Option<Range>,
        answer: impl Fn(Context) -> Vec<T>,
    ) -> Result<Option<Vec<T>>> {
        self.with_file(document, |file, peer, settings| {
            let programs = file.programs(range).into_iter();
            Some(
                programs
                    .flat_map(|program| answer(Context::new(program, peer, settings)))
                    .collect(),
            )
        })
    }

    /// Asks about the program at a place.
    pub fn at<T>(
        &self,
        place: &TextDocumentPositionParams,
        answer: impl FnOnce(Context, TextSize) -> Option<T>,
    ) -> Result<Option<T>> {
        self.with_file(&place.text_document, |file, peer, settings| {
            let program = file
                .programs(Some(Range::new(place.position, place.position)))
                .pop()?;
            answer(
                Context::new(program, peer, settings),
                program.at.offset(place.position)?,
            )
        })
    }

    /// Has a client that pulls diagnostics pull them again.
    pub fn refresh_diagnostics(&self) {
        let state = self.state.lock();
        if state.peer.pulls_diagnostics && state.peer.refreshes_diagnostics {
            let client = self.client.clone();
            tokio::spawn(async move { client.workspace_diagnostic_refresh().await });
        }
    }
}
