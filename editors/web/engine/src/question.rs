//! What the page may ask.

use serde::Deserialize;
use treadle_reports::subject::{Showing, notation_named};

/// A line and a UTF-16 column, counted from 0.
pub type Point = (u32, u32);
pub type Span = [Point; 2];

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub enum Method {
    Check,
    Decorate,
    Hover,
    Complete,
    Signature,
    Definition,
    /// With no `name`, only whether the one at the cursor can be renamed.
    Rename,
    Format,
    /// These two are about the end of the text, which is given only up to the cursor.
    Indent,
    IsCode,
    /// As an editor does, with the worksheet.
    Evaluate,
    /// As `treadle run` does.
    Run,
    Step,
    Show,
    Names,
    /// A generated one if there is a `seed`, and otherwise one of the text.
    Exercise,
    /// These two are the code actions of a proof.
    ApplyRule,
    Reveal,
}

#[derive(Deserialize)]
pub struct Question {
    pub method: Method,
    /// For a proof file it is `proof`, and the text names its own.
    pub language: String,
    pub text: String,
    #[serde(default)]
    pub at: Point,
    pub span: Option<Span>,
    #[serde(default)]
    pub view: String,
    pub step: Option<usize>,
    pub format: Option<String>,
    pub notation: Option<String>,
    pub name: Option<String>,
    pub from: Option<usize>,
    pub until: Option<String>,
    pub seed: Option<u64>,
    /// These four are the command line's options, for comparing the two.
    pub stdlib: Option<String>,
    pub arguments: Option<Vec<String>>,
    pub timeout: Option<u32>,
    pub limit: Option<usize>,
}

impl Question {
    pub fn showing(&self) -> Result<Showing, &'static str> {
        Ok(Showing {
            view: self.view.clone(),
            latex: self.format.as_deref() == Some("latex"),
            short: false,
            step: self.step,
            notation: notation_named(self.notation.as_deref())?,
        })
    }
}
