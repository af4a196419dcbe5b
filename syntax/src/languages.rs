//! The registry of languages. Each line names a file in `languages/` and the value in it.

use crate::description::{Alternative, Course, Description, Lexicon, Notation};
use std::fmt;

/// A language, under its own semantics or an alternative. It stands for its description, whose
/// fields it gives.
#[derive(Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Lang {
    position: u8,
    alternative: Option<Alternative>,
}

macro_rules! registry {
    ($($file:ident::$value:ident,)*) => {
        $(mod $file;)*

        #[allow(non_camel_case_types)]
        enum Position { $($file,)* }

        impl Lang {
            $(pub const $value: Self = Self::at(Position::$file as u8);)*
            pub const COUNT: usize = [$(Self::$value,)*].len();
        }

        static DESCRIPTIONS: [Description; Lang::COUNT] = [$($file::$value,)*];
    };
}

// Lists of languages keep this order.
registry! {
    fabric::FABRIC,
    fiber::FIBER,
    stfae::STFAE,
    pcf::PCF,
    langf::LANGF,
    ae::AE,
    vae::VAE,
    fvae::FVAE,
    fae::FAE,
    face::FACE,
    rfae::RFAE,
    fae_cps::FAE_CPS,
    kfae::KFAE,
    tfae::TFAE,
    trfae::TRFAE,
    x_fiber::X_FIBER,
    atfae::ATFAE,
    ptfae::PTFAE,
    mini_scala::MINI_SCALA,
    f1vae::F1VAE,
    bfae::BFAE,
    mfae::MFAE,
    lfae::LFAE,
    tifae::TIFAE,
}

/// The flagship, which is used where nothing names a language.
impl Default for Lang {
    fn default() -> Self {
        Self::FABRIC
    }
}

impl Lang {
    const fn at(position: u8) -> Self {
        Self {
            position,
            alternative: None,
        }
    }

    /// Each under its own semantics.
    pub fn all() -> impl Iterator<Item = Self> + Clone {
        (0..Self::COUNT as u8).map(Self::at)
    }

    /// The same language with another rule for calls, if its course gives it that one.
    #[doc(hidden)]
    pub fn under(self, alternative: Alternative) -> Option<Self> {
        self.alternatives.contains(&alternative).then_some(Self {
            alternative: Some(alternative),
            ..self
        })
    }

    /// The same language under its own semantics.
    #[doc(hidden)]
    pub fn usual(self) -> Self {
        Self::at(self.position)
    }

    #[doc(hidden)]
    pub fn alternative(self) -> Option<Alternative> {
        self.alternative
    }

    #[doc(hidden)]
    pub fn has_dynamic_scope(self) -> bool {
        self.alternative == Some(Alternative::DynamicScope)
    }

    #[doc(hidden)]
    pub fn passes_by_reference(self) -> bool {
        self.alternative == Some(Alternative::ByReference)
    }

    /// Each course with its languages, in the order of `all`.
    #[doc(hidden)]
    pub fn by_course() -> Vec<(&'static Course, Vec<Self>)> {
        let mut courses: Vec<(&Course, Vec<Self>)> = Vec::new();
        for language in Self::all() {
            let own = language.course;
            match courses
                .iter_mut()
                .find(|(course, _)| course.name == own.name)
            {
                Some((_, languages)) => languages.push(language),
                None => courses.push((own, vec![language])),
            }
        }
        courses
    }

    /// Its position in `all`.
    pub fn index(self) -> usize {
        self.position.into()
    }

    pub fn from_id(id: &str) -> Option<Self> {
        Self::all().find(|language| language.id().eq_ignore_ascii_case(id))
    }

    pub fn from_path(path: &str) -> Option<Self> {
        let (_, extension) = path.rsplit_once('.')?;
        Self::all().find(|language| language.extension().eq_ignore_ascii_case(extension))
    }

    /// As the handout writes it.
    pub fn name(self) -> &'static str {
        self.name
    }

    /// Its name in the protocol and on the command line.
    pub fn id(self) -> &'static str {
        self.id
    }

    pub fn extension(self) -> &'static str {
        self.extension
    }

    #[doc(hidden)]
    pub fn notation(self) -> &'static Notation {
        &self.description().notation
    }

    pub(crate) fn lexicon(self) -> &'static Lexicon {
        &self.description().lexicon
    }

    fn description(self) -> &'static Description {
        &DESCRIPTIONS[self.index()]
    }
}

impl std::ops::Deref for Lang {
    type Target = Description;

    fn deref(&self) -> &Description {
        self.description()
    }
}

impl fmt::Debug for Lang {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(self.name)
    }
}
