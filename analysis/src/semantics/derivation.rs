//! A proof tree.

use crate::names::CUT_MARK;

#[derive(Debug, Default, PartialEq, Eq)]
pub struct Derivation {
    pub rule: String,
    pub conclusion: String,
    /// Whether the conclusion does not hold, because this premise or one above it fails.
    pub failed: bool,
    pub premises: Vec<Derivation>,
}

impl Derivation {
    pub(super) fn failure(conclusion: String) -> Self {
        Self {
            conclusion,
            failed: true,
            ..Self::default()
        }
    }

    pub(super) fn new(rule: &str, conclusion: String, premises: Vec<Derivation>) -> Self {
        Self {
            rule: rule.into(),
            conclusion,
            failed: premises.iter().any(|premise| premise.failed),
            premises,
        }
    }

    pub(super) fn cut() -> Self {
        Self::new(
            "",
            format!("{CUT_MARK} (cut here; select a smaller expression)"),
            Vec::new(),
        )
    }

    /// A tree for the terminal, each conclusion above its premises.
    pub fn to_text(&self) -> String {
        let mut text = String::new();
        self.write(&mut text, "", "");
        text
    }

    fn write(&self, text: &mut String, first: &str, rest: &str) {
        let rule = if self.rule.is_empty() {
            String::new()
        } else {
            format!("   [{}]", self.rule)
        };
        *text += &format!(
            "{first}{}{}{rule}\n",
            if self.failed { "✗ " } else { "" },
            self.conclusion
        );
        for (n, premise) in self.premises.iter().enumerate() {
            let (branch, trunk) = if n + 1 == self.premises.len() {
                ("└─ ", "   ")
            } else {
                ("├─ ", "│  ")
            };
            premise.write(text, &format!("{rest}{branch}"), &format!("{rest}{trunk}"));
        }
    }
}
