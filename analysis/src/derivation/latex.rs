//! A derivation as a LaTeX document, with bussproofs. A part too large for the page becomes a lemma
//! of its own, and premises that do not fit side by side stand in rows.

use super::{Derivation, Proof};

/// In characters and in lines, which a landscape page holds at the size of a footnote.
const WIDTH: usize = 156;
const HEIGHT: usize = 30;
/// A longer judgement is set as a paragraph.
const LINE: usize = 130;
const GAP: usize = 4;
/// TeX may break a longer run of characters anywhere.
const WORD: usize = 24;
/// Before a lemma's number. Escaped text never has it.
const LEMMA: &str = r"\lemma{";
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=1.5cm,footskip=0.7cm]{geometry}
\usepackage{amssymb}
\usepackage{bussproofs}
\usepackage{graphicx}
\newsavebox{\proofbox}
\newcommand{\fitproof}[1]{\sbox{\proofbox}{#1\DisplayProof}\begin{center}%
  \ifdim\wd\proofbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\proofbox}}\else\usebox{\proofbox}\fi\end{center}}
% A premise that is to stand in a row is set beforehand.
\newcommand{\keep}[2]{\ifcsname kept#1\endcsname\else\expandafter\newsavebox\csname kept#1\endcsname\fi
  \expandafter\sbox\csname kept#1\endcsname{\bottomAlignProof#2\DisplayProof}}
\newcommand{\kept}[1]{\expandafter\usebox\csname kept#1\endcsname}
\newcommand{\lemma}[1]{$\mathcal{D}_{#1}$}
\newcommand{\proved}[2]{\par\bigskip\noindent\begin{minipage}{\linewidth}\lemma{#1}:#2\end{minipage}\par}
\newcommand{\wrapped}[1]{\parbox[b]{0.8\linewidth}{\centering#1}}
\newcommand{\defined}[1]{{\raggedright\noindent\hangindent=3em#1\par}}
\frenchspacing
\begin{document}
\footnotesize
";

/// It is set as a piece of a line to write on, as wide as a letter.
pub const WRITING_ROOM: char = '▁';

fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        WRITING_ROOM => r"\rule[-0.8ex]{0.53em}{0.2pt}\rule[-1.6ex]{0pt}{5.5ex}",
        '⊢' => r"\vdash",
        '⊩' => r"\Vdash",
        '⊨' => r"\models",
        '≡' => r"\equiv",
        '⊔' => r"\sqcup",
        '⇒' => r"\Rightarrow",
        '→' => r"\rightarrow",
        '←' => r"\leftarrow",
        '↦' => r"\mapsto",
        '⇝' => r"\rightsquigarrow",
        '◁' => r"\triangleleft",
        '⊥' => r"\bot",
        '⊤' => r"\top",
        '×' => r"\times",
        '÷' => r"\div",
        '⊕' => r"\oplus",
        '⊗' => r"\otimes",
        '∘' => r"\circ",
        '∅' => r"\emptyset",
        '∀' => r"\forall",
        '∈' => r"\in",
        '∉' => r"\notin",
        '∩' => r"\cap",
        '⊆' => r"\subseteq",
        '≤' => r"\leq",
        '≥' => r"\geq",
        '≠' => r"\neq",
        '⟨' => r"\langle",
        '⟩' => r"\rangle",
        '□' => r"\square",
        '■' => r"\blacksquare",
        '↔' => r"\leftrightarrow",
        'κ' => r"\kappa",
        '✓' => r"\checkmark",
        '✗' => r"\times",
        '…' => r"\ldots",
        '′' => r"{}^{\prime}",
        '″' => r"{}^{\prime\prime}",
        '⇓' => r"\Downarrow",
        '·' => r"\cdot",
        '−' => "-",
        'Γ' => r"\Gamma",
        'Δ' => r"\Delta",
        'Θ' => r"\Theta",
        'Λ' => r"\Lambda",
        'α' => r"\alpha",
        'β' => r"\beta",
        'ψ' => r"\psi",
        '•' => r"\bullet",
        'δ' => r"\delta",
        'θ' => r"\theta",
        'λ' => r"\lambda",
        'σ' => r"\sigma",
        'τ' => r"\tau",
        _ => return None,
    })
}

/// A subscript or a superscript, with its sign in TeX.
fn script(character: char) -> Option<(char, char)> {
    let among = |scripts: &str| {
        let position = scripts.chars().position(|known| known == character)?;
        "0123456789()".chars().nth(position)
    };
    let below = among("₀₁₂₃₄₅₆₇₈₉").map(|plain| ('_', plain));
    below.or_else(|| among("⁰¹²³⁴⁵⁶⁷⁸⁹⁽⁾").map(|plain| ('^', plain)))
}

/// What follows a `_` in a rule's name is a subscript in the handout.
fn rule_label(rule: &str) -> String {
    match rule.split_once('_') {
        Some((name, index)) => format!(r"{}\textsubscript{{{}}}", escape(name), escape(index)),
        None => escape(rule),
    }
}

/// Text that LaTeX prints as it is. Nothing in it can be read as a command.
fn escape(text: &str) -> String {
    let mut source = String::from(r"\texttt{");
    let mut characters = text.chars().peekable();
    let mut unbroken = 0;
    while let Some(character) = characters.next() {
        unbroken = if character == ' ' { 0 } else { unbroken + 1 };
        if let Some((sign, first)) = script(character) {
            let rest = std::iter::from_fn(|| {
                Some(script(characters.next_if(|next| script(*next).is_some())?)?.1)
            });
            source += &format!("${sign}{{{first}{}}}$", String::from_iter(rest));
            continue;
        }
        if unbroken > WORD {
            source += r"\allowbreak{}";
        }
        source += &match character {
            _ if let Some(symbol) = symbol(character) => format!("${symbol}$"),
            '\'' => r"\symbol{13}".into(),
            '\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' => {
                format!(r"\symbol{{{}}}", character as u32)
            }
            ' '..='~' => character.to_string(),
            _ => format!("[U+{:04X}]", character as u32),
        };
        // TeX reads only lines of a limited length.
        if character == ' ' && source.len() - source.rfind('\n').unwrap_or(0) > 1_000
            || unbroken % 1_000 == 999
        {
            source += "%\n";
        }
    }
    source + "}"
}

/// The source of a tree, and its size.
#[derive(Default)]
struct Block {
    /// The premises that must be set before it.
    kept: String,
    boxes: Vec<usize>,
    source: String,
    width: usize,
    height: usize,
}

impl Block {
    fn alone(&self) -> String {
        format!("{}\\fitproof{{%\n{}}}\n", self.kept, self.source)
    }
}

/// A judgement, to stand under a bar or by itself.
fn statement(judgement: &Derivation) -> Block {
    let mark = if judgement.failed {
        r"\textbf{fails:} "
    } else {
        ""
    };
    let length = judgement.conclusion.chars().count() + if judgement.failed { 7 } else { 0 };
    // The page could not hold more, and only a list of many definitions is so long.
    let text = crate::base::one_line(&judgement.conclusion, LINE * HEIGHT / 2);
    let text = format!("{mark}{}", escape(&text));
    Block {
        source: if length > LINE {
            format!("\\wrapped{{{text}}}")
        } else {
            text
        },
        width: length.min(LINE),
        height: length.div_ceil(LINE).min(HEIGHT / 2),
        ..Block::default()
    }
}

fn row_width(row: &[Block]) -> usize {
    row.iter().map(|premise| premise.width + GAP).sum()
}

#[derive(Default)]
struct Document {
    lemmas: Vec<String>,
    /// TeX has few boxes and little memory, so those of a finished lemma are used again.
    boxes: usize,
    free_boxes: Vec<usize>,
}

impl Document {
    /// Puts the block on its own, and gives what stands for it: its name, above its conclusion.
    fn lemma(&mut self, block: &Block, conclusion: Option<&Derivation>) -> Block {
        self.lemmas.push(block.alone());
        self.free_boxes.extend(&block.boxes);
        let name = format!("\\AxiomC{{{LEMMA}{}}}}}\n", self.lemmas.len() - 1);
        match conclusion.map(statement) {
            Some(line) => Block {
                source: format!("{name}\\noLine\n\\UnaryInfC{{{}}}\n", line.source),
                height: line.height + 1,
                ..line
            },
            None => Block {
                source: name,
                width: GAP,
                height: 1,
                ..Block::default()
            },
        }
    }

    /// One block of all the premises, in as many rows as they need, and pages if need be.
    fn in_rows(&mut self, premises: Vec<Block>, width: usize) -> Block {
        let mut rows: Vec<Vec<Block>> = Vec::new();
        for premise in premises {
            match rows.last_mut() {
                Some(row) if row_width(row) + premise.width <= width => row.push(premise),
                _ => rows.push(vec![premise]),
            }
        }
        let mut pages: Vec<(usize, Vec<Vec<Block>>)> = Vec::new();
        for row in rows {
            let height = row.iter().map(|premise| premise.height).max().unwrap_or(0) + 1;
            match pages.last_mut() {
                Some((taken, page)) if *taken + height <= HEIGHT - 4 => {
                    *taken += height;
                    page.push(row);
                }
                _ => pages.push((height, vec![row])),
            }
        }
        if let [(height, rows)] = &pages[..] {
            return self.table(rows, *height);
        }
        let name = |(height, rows): (usize, Vec<_>)| {
            let page = self.table(&rows, height);
            self.lemma(&page, None)
        };
        let names = pages.into_iter().map(name).collect();
        self.in_rows(names, width)
    }

    fn table(&mut self, rows: &[Vec<Block>], height: usize) -> Block {
        let mut table = Block {
            height,
            ..Block::default()
        };
        let mut lines = Vec::new();
        for row in rows {
            let mut cells = Vec::new();
            for premise in row {
                let number = self.free_boxes.pop().unwrap_or_else(|| {
                    self.boxes += 1;
                    self.boxes
                });
                table.kept += &format!(
                    "{}\\keep{{{number}}}{{%\n{}}}\n",
                    premise.kept, premise.source
                );
                table.boxes.extend(premise.boxes.iter().chain([&number]));
                cells.push(format!("\\kept{{{number}}}"));
            }
            lines.push(cells.join("\\quad"));
            table.width = table.width.max(row_width(row));
        }
        let lines = lines.join("\\\\[1.5ex]\n");
        table.source =
            format!("\\AxiomC{{\\begin{{tabular}}[b]{{@{{}}c@{{}}}}{lines}\\end{{tabular}}}}\n");
        table
    }

    fn tree(&mut self, judgement: &Derivation) -> Block {
        let conclusion = statement(judgement);
        if judgement.rule.is_empty() && judgement.premises.is_empty() {
            return Block {
                source: format!("\\AxiomC{{{}}}\n", conclusion.source),
                ..conclusion
            };
        }
        let label = judgement.rule.chars().count();
        let width = WIDTH - label;
        let mut premises: Vec<Block> = judgement
            .premises
            .iter()
            .map(|premise| self.tree(premise))
            .collect();

        // The largest go first, and a premise that is hardly more than its conclusion stays.
        let mut largest: Vec<usize> = (0..premises.len())
            .filter(|n| premises[*n].height > 3 || premises[*n].width > width)
            .collect();
        largest.sort_by_key(|n| std::cmp::Reverse(premises[*n].width * premises[*n].height));
        let mut taken = row_width(&premises);
        for n in largest {
            let above = &judgement.premises[n];
            let is_too_tall = premises[n].height + conclusion.height > HEIGHT;
            if !above.premises.is_empty() && (taken > width || is_too_tall) {
                let name = self.lemma(&premises[n], Some(above));
                taken = taken - premises[n].width + name.width;
                premises[n] = name;
            }
        }
        if premises.len() > INFERENCES.len() || premises.len() > 1 && taken > width {
            premises = vec![self.in_rows(premises, width)];
        }

        let mut source: String = premises.iter().map(|premise| &*premise.source).collect();
        if premises.is_empty() {
            source += "\\AxiomC{}\n";
        }
        source += &format!(
            "\\RightLabel{{\\scriptsize{}}}\n\\{}InfC{{{}}}\n",
            rule_label(&judgement.rule),
            INFERENCES[premises.len().saturating_sub(1)],
            conclusion.source
        );
        Block {
            kept: premises.iter().map(|premise| &*premise.kept).collect(),
            boxes: premises
                .iter()
                .flat_map(|premise| premise.boxes.clone())
                .collect(),
            source,
            width: conclusion
                .width
                .max(row_width(&premises).saturating_sub(GAP))
                + label,
            height: conclusion.height
                + premises
                    .iter()
                    .map(|premise| premise.height)
                    .max()
                    .unwrap_or(0),
        }
    }
}

/// Gives each lemma that `source` names the next place in `order`.
fn renumbered(source: &str, order: &mut Vec<usize>) -> String {
    let mut pieces = source.split(LEMMA);
    let mut result = pieces.next().unwrap_or_default().to_owned();
    for (position, rest) in pieces.filter_map(|piece| piece.split_once('}')) {
        order.extend(position.parse::<usize>());
        result += &format!("{LEMMA}{}}}{rest}", order.len());
    }
    result
}

fn document(root: &Derivation, note: Option<&str>, definitions: &[(String, String)]) -> String {
    let mut document = Document::default();
    let main = document.tree(root).alone();
    // The lemmas are numbered, and set, in the order in which a reader meets their names.
    let mut order = Vec::new();
    let mut source = PREAMBLE.to_owned() + &renumbered(&main, &mut order);
    source.extend(note.map(|note| format!("\\defined{{{}}}\n", escape(note))));
    let mut number = 0;
    while let Some(&position) = order.get(number) {
        number += 1;
        let lemma = renumbered(&document.lemmas[position], &mut order);
        source += &format!("\\proved{{{number}}}{{%\n{lemma}}}\n");
    }
    if !definitions.is_empty() {
        source += "\\bigskip\\noindent where\\par\\nopagebreak\n";
    }
    for (name, text) in definitions {
        source += &format!("\\defined{{{}}}\n", escape(&format!("{name} = {text}")));
    }
    source + "\\end{document}\n"
}

impl Derivation {
    pub fn to_latex(&self) -> String {
        document(self, None, &[])
    }
}

impl Proof {
    pub fn to_latex(&self) -> String {
        document(&self.root, self.note.as_deref(), &self.definitions)
    }
}
