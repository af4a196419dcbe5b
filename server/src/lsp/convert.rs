//! From the analysis's plain structs to the protocol's types.

use crate::lines::Lines;
use tower_lsp::lsp_types::{self as lsp, CompletionItemKind, DiagnosticSeverity, Position, Range, SymbolKind, Url};
use treadle_analysis::ide::{self, CompletionKind, NameKind};
use treadle_syntax::{Code, Diagnostic, Edit, Severity, TextRange, TextSize};

pub const TOKEN_TYPES: [&str; 7] =
    ["variable", "parameter", "function", "type", "typeParameter", "enumMember", "property"];
pub const TOKEN_MODIFIERS: [&str; 5] = ["declaration", "defaultLibrary", "readonly", "mutable", "lazy"];

/// One version of a file, for turning offsets into positions and back.
#[derive(Clone, Copy)]
pub struct Positions<'a> {
    pub uri: &'a Url,
    pub text: &'a str,
    pub lines: &'a Lines,
}

impl Positions<'_> {
    /// Nothing for a line past the end.
    pub fn offset(self, Position { line, character }: Position) -> Option<TextSize> {
        ((line as usize) < self.lines.count()).then(|| self.lines.offset(self.text, line, character))
    }

    pub fn text_range(self, range: Range) -> TextRange {
        let [start, end] =
            [range.start, range.end].map(|position| self.offset(position).unwrap_or(TextSize::of(self.text)));
        TextRange::new(start.min(end), start.max(end))
    }

    pub fn position(self, offset: TextSize) -> Position {
        let (line, character) = self.lines.position(self.text, offset);
        Position { line, character }
    }

    pub fn range(self, range: TextRange) -> Range {
        Range::new(self.position(range.start()), self.position(range.end()))
    }

    pub fn location(self, range: TextRange) -> lsp::Location {
        lsp::Location::new(self.uri.clone(), self.range(range))
    }

    pub fn edits(self, edits: Vec<Edit>) -> Vec<lsp::TextEdit> {
        edits.into_iter().map(|edit| lsp::TextEdit::new(self.range(edit.range), edit.text)).collect()
    }

    pub fn workspace_edit(self, edits: Vec<Edit>) -> lsp::WorkspaceEdit {
        lsp::WorkspaceEdit::new([(self.uri.clone(), self.edits(edits))].into())
    }

    pub fn diagnostic(self, diagnostic: &Diagnostic) -> lsp::Diagnostic {
        let related = diagnostic.related.iter().map(|(range, why)| lsp::DiagnosticRelatedInformation {
            location: self.location(*range),
            message: why.clone(),
        });
        lsp::Diagnostic {
            range: self.range(diagnostic.range),
            severity: Some(match diagnostic.severity {
                Severity::Error => DiagnosticSeverity::ERROR,
                Severity::Warning => DiagnosticSeverity::WARNING,
                Severity::Hint => DiagnosticSeverity::HINT,
            }),
            code: Some(lsp::NumberOrString::String(diagnostic.code.name().into())),
            source: Some("treadle".into()),
            message: diagnostic.full_message(),
            related_information: (!diagnostic.related.is_empty()).then(|| related.collect()),
            tags: (diagnostic.code == Code::Unused).then(|| vec![lsp::DiagnosticTag::UNNECESSARY]),
            ..Default::default()
        }
    }

    #[expect(deprecated, reason = "the protocol's struct has the field, though it is unused")]
    pub fn symbol_tree(self, entry: ide::OutlineEntry) -> lsp::DocumentSymbol {
        let ide::OutlineEntry { name, kind, detail, range, name_range, children } = entry;
        let (range, selection_range, kind) = (self.range(range), self.range(name_range), symbol_kind(kind));
        let children = Some(children.into_iter().map(|child| self.symbol_tree(child)).collect());
        lsp::DocumentSymbol {
            name,
            detail: Some(detail),
            kind,
            tags: None,
            deprecated: None,
            range,
            selection_range,
            children,
        }
    }

    #[expect(deprecated, reason = "the protocol's struct has the field, though it is unused")]
    pub fn symbol_list(self, entries: Vec<ide::OutlineEntry>, container: Option<&str>) -> Vec<lsp::SymbolInformation> {
        let flatten = |entry: ide::OutlineEntry| {
            let (location, kind, container_name) =
                (self.location(entry.range), symbol_kind(entry.kind), container.map(str::to_owned));
            let inner = self.symbol_list(entry.children, Some(&entry.name));
            [lsp::SymbolInformation { name: entry.name, kind, tags: None, deprecated: None, location, container_name }]
                .into_iter()
                .chain(inner)
        };
        entries.into_iter().flat_map(flatten).collect()
    }

    pub fn semantic_tokens(self, tokens: Vec<ide::SemanticToken>) -> lsp::SemanticTokens {
        let mut previous = Position::default();
        let encode = |token: ide::SemanticToken| {
            let (Range { start, end }, kind) = (self.range(token.range), token.kind);
            let token_type = match kind {
                Some(NameKind::Val | NameKind::Var | NameKind::Lazy | NameKind::Pattern) => 0,
                Some(NameKind::Parameter) => 1,
                Some(NameKind::Function | NameKind::Fix) => 2,
                Some(NameKind::Data | NameKind::Alias) => 3,
                Some(NameKind::TypeVar) => 4,
                Some(NameKind::Variant) => 5,
                None => 6,
            };
            let is_mutable = kind == Some(NameKind::Var);
            let modifiers = [
                token.declares,
                token.in_library,
                token_type == 0 && !is_mutable,
                is_mutable,
                kind == Some(NameKind::Lazy),
            ];
            let token_modifiers_bitset = modifiers.into_iter().rfold(0, |bits, set| bits << 1 | u32::from(set));
            let before = std::mem::replace(&mut previous, start);
            let delta_start = start.character - if start.line == before.line { before.character } else { 0 };
            lsp::SemanticToken {
                delta_line: start.line - before.line,
                delta_start,
                length: end.character - start.character,
                token_type,
                token_modifiers_bitset,
            }
        };
        lsp::SemanticTokens { result_id: None, data: tokens.into_iter().map(encode).collect() }
    }
}

fn symbol_kind(kind: NameKind) -> SymbolKind {
    match kind {
        NameKind::Function | NameKind::Fix => SymbolKind::FUNCTION,
        NameKind::Data => SymbolKind::ENUM,
        NameKind::Variant => SymbolKind::ENUM_MEMBER,
        NameKind::Alias | NameKind::TypeVar => SymbolKind::TYPE_PARAMETER,
        NameKind::Var | NameKind::Parameter | NameKind::Pattern => SymbolKind::VARIABLE,
        NameKind::Val | NameKind::Lazy => SymbolKind::CONSTANT,
    }
}

pub fn completion_kind(kind: CompletionKind) -> CompletionItemKind {
    match kind {
        CompletionKind::Name(NameKind::Function | NameKind::Fix) => CompletionItemKind::FUNCTION,
        CompletionKind::Name(NameKind::Data | NameKind::Alias) => CompletionItemKind::ENUM,
        CompletionKind::Name(NameKind::Variant) => CompletionItemKind::ENUM_MEMBER,
        CompletionKind::Name(NameKind::TypeVar) => CompletionItemKind::TYPE_PARAMETER,
        CompletionKind::Name(_) => CompletionItemKind::VARIABLE,
        CompletionKind::Field => CompletionItemKind::FIELD,
        CompletionKind::Keyword => CompletionItemKind::KEYWORD,
        CompletionKind::Snippet => CompletionItemKind::SNIPPET,
    }
}

pub fn hover(hover: &ide::Hover, language: &str, plain: bool) -> lsp::MarkupContent {
    let block = |(caption, code): &(&str, String)| {
        let caption = if caption.is_empty() { String::new() } else { format!("{caption}:\n") };
        // The fence is longer than any run of backquotes in the code, so the code cannot end it.
        let fence = "`".repeat(3.max(1 + code.split(|c| c != '`').map(str::len).max().unwrap_or(0)));
        if plain { format!("{caption}{code}") } else { format!("{caption}{fence}{language}\n{code}\n{fence}") }
    };
    let documentation = hover.documentation.as_deref().map(|text| if plain { text.into() } else { inert(text) });
    let value = hover.blocks.iter().map(block).chain(documentation).collect::<Vec<_>>().join("\n\n");
    lsp::MarkupContent { kind: if plain { lsp::MarkupKind::PlainText } else { lsp::MarkupKind::Markdown }, value }
}

/// A comment as Markdown in which only `code` has a meaning: no link, image or HTML.
fn inert(text: &str) -> String {
    let escaped = |prose: &str| {
        prose
            .chars()
            .flat_map(|c| "\\`*_[]<>!#&|~".contains(c).then_some('\\').into_iter().chain([c]))
            .collect::<String>()
    };
    let line = |line: &str| {
        let pieces: Vec<&str> = line.split('`').collect();
        if pieces.len().is_multiple_of(2) || line.contains("``") {
            return escaped(line);
        }
        pieces
            .iter()
            .enumerate()
            .map(|(n, piece)| if n % 2 == 1 { format!("`{piece}`") } else { escaped(piece) })
            .collect()
    };
    text.lines().map(line).collect::<Vec<_>>().join("\n")
}

/// A snippet as plain text, with each stop's placeholder.
pub fn without_stops(snippet: &str) -> String {
    let mut pieces = snippet.split('$');
    let start = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(start, |text, piece| match piece.strip_prefix('{').and_then(|stop| stop.split_once(':')) {
        Some((_, rest)) => text + &rest.replacen('}', "", 1),
        None => text + piece.trim_start_matches(|c: char| c.is_ascii_digit()),
    })
}
