//! Renaming. The new text is analysed, and accepted only if every name in it means what it did.

use crate::file::{CheckedFile, LiveFile};
use crate::hir::{Namespace, SymbolId, index};
use crate::names::Name;
use treadle_syntax::{Code, Edit, SyntaxKind, TextRange, TextSize, apply_edits, is_name, plain_spelling};

impl CheckedFile {
    /// The range of the name at `offset`, or why it cannot be renamed.
    pub fn prepare_rename(&self, offset: TextSize) -> Result<TextRange, String> {
        self.renamable(offset).map(|(range, _)| range)
    }

    fn renamable(&self, offset: TextSize) -> Result<(TextRange, SymbolId), String> {
        let Some((_, occurrence)) = self.occurrence_at(offset) else {
            let token = self
                .item_at(offset)
                .tokens_at(offset)
                .rfind(|token| token.kind().is_keyword() || token.kind().is_name());
            return Err(match token {
                Some(token) if token.kind().is_keyword() => format!("`{}` is a keyword", token.text()),
                Some(token) => format!(
                    "`{}` is a field: it has no declaration, so its uses cannot be told from others of that name",
                    token.text()
                ),
                None => "there is no name here".into(),
            });
        };
        let name = &self.text[occurrence.range];
        match occurrence.symbol {
            Some(symbol) if symbol.item.in_library || self.origin.is_library_text => {
                Err(format!("`{name}` belongs to the library"))
            }
            Some(symbol) => Ok((occurrence.range, symbol)),
            None if self.dialect().builtin_type(name).is_some() => Err(format!("`{name}` is a built-in type")),
            None => Err(format!("`{name}` is not defined")),
        }
    }

    pub fn rename(&self, offset: TextSize, new_name: &str) -> Result<Vec<Edit>, String> {
        let (range, symbol) = self.renamable(offset)?;
        let (language, old_name) = (self.language(), plain_spelling(&self.text[range]));
        let new_name =
            if old_name.starts_with('\'') && !new_name.starts_with('\'') { &format!("'{new_name}") } else { new_name };
        let namespace = self
            .item_of(symbol.item)
            .map_or(Namespace::Value, |owner| owner.body.binders[symbol.binder].kind.namespace());
        let in_library = crate::file::library(language)
            .is_some_and(|library| library.scope.declares(namespace, &Name::new(new_name)));
        match (is_name(language, new_name), is_name(language, &old_name)) {
            _ if new_name == old_name => return Ok(Vec::new()),
            _ if language.keywords().iter().any(|keyword| keyword.spelling() == new_name) => {
                return Err(format!("`{new_name}` is a keyword"));
            }
            _ if namespace == Namespace::Type && self.dialect().builtin_type(new_name).is_some() => {
                return Err(format!("`{new_name}` is a built-in type"));
            }
            _ if in_library && self.stdlib != crate::file::Stdlib::Never => {
                return Err(format!("`{new_name}` is a library name"));
            }
            (None, _) | (Some(SyntaxKind::TypeVar), Some(SyntaxKind::Ident)) => {
                return Err(format!("`{new_name}` is not a name in {}", language.name()));
            }
            (new, old) if new != old && old.is_some() => {
                return Err(format!("`{new_name}` must start with the same case of letter as `{old_name}`"));
            }
            _ => {}
        }
        let edits: Vec<Edit> =
            self.references_to(symbol).into_iter().map(|reference| Edit::replace(reference.range, new_name)).collect();
        let renamed = LiveFile::new(language, apply_edits(&self.text, &edits), self.stdlib).into_checked();
        let count = |file: &CheckedFile, codes: &[Code]| {
            file.diagnostics().iter().filter(|diagnostic| codes.contains(&diagnostic.code)).count()
        };
        let clashes = [Code::DuplicateName, Code::TypeRedeclared];
        if count(&renamed, &clashes) > count(self, &clashes) {
            return Err(format!("`{new_name}` is already declared here"));
        }
        if let Some(((place, meant), _)) =
            self.meanings().zip(renamed.meanings()).find(|((_, before), (_, after))| before != after)
        {
            let line = 1 + self.text[..place.start().into()].matches('\n').count();
            return Err(match meant == self.meaning(symbol) {
                true => format!("the use on line {line} would be captured by another `{new_name}`"),
                false => format!("the new name would capture the `{new_name}` on line {line}"),
            });
        }
        if count(&renamed, &[Code::TypeEscapes]) > count(self, &[Code::TypeEscapes]) {
            return Err(format!("the new name would shadow a `{new_name}` that a `let` needs to name"));
        }
        Ok(edits)
    }

    /// A declaration, identified in a way that two documents share.
    fn meaning(&self, symbol: SymbolId) -> Option<(bool, usize, usize)> {
        Some((symbol.item.in_library, self.item_of(symbol.item)?.position, index(symbol.binder)))
    }

    fn meanings(&self) -> impl Iterator<Item = (TextRange, Option<(bool, usize, usize)>)> {
        let occurrences = self.all_items().flat_map(|item| item.occurrences());
        occurrences.map(|occurrence| (occurrence.range, occurrence.symbol.and_then(|symbol| self.meaning(symbol))))
    }
}
