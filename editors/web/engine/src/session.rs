//! The one document, which is kept from one question to the next so that only edits are checked.

use crate::editing::{Page, signature};
use crate::proofs;
use crate::question::{Method, Question};
use serde_json::Value;
use std::time::Duration;
use treadle_analysis::eval::{Budget, RunOptions, Stream};
use treadle_analysis::proofs::EXTENSION;
use treadle_analysis::{Document, Stdlib};
use treadle_reports::defaults::{DEFAULT_STEPS, stdlib_named};
use treadle_reports::json;
use treadle_reports::practice::Practice;
use treadle_reports::subject::{Subject, goal};
use treadle_syntax::Lang;

const RUN_SECONDS: u32 = 10;
/// What a phone can spare.
const RUN_BYTES: usize = 256 << 20;

#[derive(Default)]
pub struct Session {
    document: Option<Document>,
}

impl Session {
    /// `print` takes an evaluation's output as it is made, so that stopping the run loses none.
    pub fn answer(&mut self, question: Question, print: Stream) -> Result<Value, String> {
        if question.language == EXTENSION {
            return proofs::answer(&question);
        }
        let document = self.open(&question)?;
        let page = Page::new(&question.text);
        let at = page.offset(question.at);
        let selection = question.span.map(|span| page.range(span));
        let mut subject = || Subject {
            file: document.analysis().clone(),
            selection,
            budget: Budget {
                timeout: Some(Duration::from_secs(
                    question.timeout.unwrap_or(RUN_SECONDS).into(),
                )),
                memory_bytes: RUN_BYTES,
                ..Budget::default()
            },
            arguments: question
                .arguments
                .clone()
                .unwrap_or_else(|| vec!["program".into()]),
            host: None,
        };
        Ok(match question.method {
            Method::Check => page.problems(document.analysis()),
            Method::Decorate => {
                page.decorations(document.analysis(), selection.unwrap_or_default())
            }
            Method::Hover => page.hover(document.analysis().hover(at)),
            Method::Complete => page.completions(document.completions(at)),
            Method::Signature => signature(document.analysis(), at),
            Method::Definition => page.definition(document.analysis(), at),
            Method::Rename => page.rename(document.analysis(), at, question.name.as_deref())?,
            Method::Format => page.formatting(document.lang())?,
            Method::Indent => page.indentation(document),
            Method::IsCode => page.ends_in_code(document.lang()).into(),
            Method::Evaluate => {
                let subject = subject();
                let setting = RunOptions {
                    stream: Some(print),
                    ..subject.setting()
                };
                subject.evaluate_with(setting, true).0
            }
            Method::Run => {
                let subject = subject();
                json::report(
                    &question.text,
                    &subject.file.evaluate(None, subject.setting()),
                )
            }
            Method::Step => {
                let limit = question.limit.unwrap_or(DEFAULT_STEPS);
                match question.from {
                    Some(from) => {
                        subject().step_around(goal(from, question.until.as_deref())?, limit)
                    }
                    None => subject().step(limit),
                }
            }
            Method::Show => subject().show(&question.showing()?)?,
            Method::Names => subject().names(),
            Method::Exercise => {
                let practice = Practice {
                    language: question.language.clone(),
                    view: Some(question.view.clone()).filter(|view| !view.is_empty()),
                    notation: question.showing()?.notation,
                    seed: question.seed.unwrap_or(0),
                };
                let Subject { file, budget, .. } = subject();
                match question.seed {
                    Some(_) => practice.generate()?,
                    None => practice.of_program(&file, &budget)?,
                }
            }
            Method::ApplyRule | Method::Reveal => return Err("That is for a proof.".into()),
        })
    }

    fn open(&mut self, question: &Question) -> Result<&mut Document, String> {
        let language = Lang::from_id(&question.language).ok_or("there is no such language")?;
        let stdlib = question
            .stdlib
            .as_deref()
            .map_or(Some(Stdlib::Auto), stdlib_named);
        let stdlib = stdlib.ok_or("`stdlib` is one of auto, always and never")?;
        self.document
            .take_if(|document| document.lang() != language);
        let fresh = || Document::new(language, question.text.clone(), stdlib);
        let document = self.document.get_or_insert_with(fresh);
        document.set_stdlib(stdlib);
        if document.text() != question.text {
            document.set_text(&question.text);
        }
        Ok(document)
    }
}
