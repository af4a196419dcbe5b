use crate::grammar::{self, Grammar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Language {
    Fabric,
    Fiber,
    Stfae,
    Pcf,
    LangF,
}

impl Language {
    pub const ALL: [Language; 5] = [Self::Fabric, Self::Fiber, Self::Stfae, Self::Pcf, Self::LangF];

    pub(crate) fn grammar(self) -> &'static Grammar {
        match self {
            Self::Fabric => &grammar::fabric::GRAMMAR,
            Self::Fiber => &grammar::fiber::GRAMMAR,
            Self::Stfae => &grammar::stfae::GRAMMAR,
            Self::Pcf => &grammar::pcf::GRAMMAR,
            Self::LangF => &grammar::langf::GRAMMAR,
        }
    }

    /// The name as the handout writes it.
    pub fn name(self) -> &'static str {
        self.grammar().name
    }

    /// The name in the protocol and on the command line.
    pub fn id(self) -> &'static str {
        self.grammar().id
    }

    pub fn extension(self) -> &'static str {
        self.grammar().extension
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::ALL.into_iter().find(|language| language.id().eq_ignore_ascii_case(id))
    }

    pub fn from_path(path: &str) -> Option<Self> {
        let (_, extension) = path.rsplit_once('.')?;
        Self::ALL.into_iter().find(|language| language.extension().eq_ignore_ascii_case(extension))
    }

    pub fn keywords(self) -> &'static [crate::SyntaxKind] {
        self.grammar().keywords
    }

    /// Whether comments are Treadle's addition, which the course's own parser refuses.
    pub fn course_refuses_comments(self) -> bool {
        !self.grammar().ml_comments
    }
}
