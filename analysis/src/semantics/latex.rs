//! A derivation as a LaTeX document, with bussproofs. A part too wide for the page becomes a lemma
//! of its own.

use super::Derivation;

/// In characters, which a landscape page holds at a readable size.
const WIDTH: usize = 150;
const INFERENCES: [&str; 5] = ["Unary", "Binary", "Trinary", "Quaternary", "Quinary"];

const PREAMBLE: &str = r"\documentclass{article}
\usepackage[landscape,margin=1.5cm]{geometry}
\usepackage{bussproofs}
\usepackage{graphicx}
\newsavebox{\proofbox}
\newcommand{\fitproof}[1]{\sbox{\proofbox}{#1\DisplayProof}\begin{center}%
  \ifdim\wd\proofbox>\linewidth\resizebox{\linewidth}{!}{\usebox{\proofbox}}\else\usebox{\proofbox}\fi\end{center}}
\frenchspacing
\begin{document}
";

/// Text that LaTeX prints as it is. Nothing in it can be read as a command.
fn escape(text: &str) -> String {
    let escape = |character: char| match character {
        '⊢' => r"$\vdash$".into(),
        '⇒' => r"$\Rightarrow$".into(),
        '→' => r"$\rightarrow$".into(),
        '×' => r"$\times$".into(),
        '∅' => r"$\emptyset$".into(),
        'Γ' => r"$\Gamma$".into(),
        'τ' => r"$\tau$".into(),
        '…' => r"\ldots{}".into(),
        '\'' => r"\symbol{13}".into(),
        '\\' | '{' | '}' | '$' | '&' | '#' | '%' | '_' | '^' | '~' | '`' => {
            format!(r"\symbol{{{}}}", character as u32)
        }
        ' '..='~' => character.to_string(),
        _ => format!("[U+{:04X}]", character as u32),
    };
    format!(
        r"\texttt{{{}}}",
        text.chars().map(escape).collect::<String>()
    )
}

/// The source of a tree, and how wide it is.
struct Proof {
    source: String,
    width: usize,
}

fn lemma(proof: Proof, lemmas: &mut Vec<String>) -> Proof {
    lemmas.push(proof.source);
    Proof {
        source: format!("\\AxiomC{{$\\mathcal{{D}}_{{{}}}$}}\n", lemmas.len()),
        width: 6,
    }
}

fn infer(premises: Vec<Proof>, label: &str, conclusion: &str, width: usize) -> Proof {
    let above: String = premises.iter().map(|premise| &*premise.source).collect();
    let above = if premises.is_empty() {
        "\\AxiomC{}\n"
    } else {
        &above
    };
    let source = format!(
        "{above}{label}\\{}InfC{{{conclusion}}}\n",
        INFERENCES[premises.len().saturating_sub(1)]
    );
    Proof {
        source,
        width: width.max(premises.iter().map(|premise| premise.width + 4).sum()),
    }
}

impl Derivation {
    pub fn to_latex(&self) -> String {
        let mut lemmas = Vec::new();
        let mut document = format!(
            "{PREAMBLE}\\fitproof{{%\n{}}}\n",
            self.proof(&mut lemmas).source
        );
        for (n, source) in lemmas.iter().enumerate().rev() {
            document += &format!(
                "\\noindent$\\mathcal{{D}}_{{{}}}$:\\nopagebreak\n\\fitproof{{%\n{source}}}\n",
                n + 1
            );
        }
        document + "\\end{document}\n"
    }

    fn proof(&self, lemmas: &mut Vec<String>) -> Proof {
        let conclusion = format!(
            "{}{}",
            if self.failed { r"\textbf{fails:} " } else { "" },
            escape(&self.conclusion)
        );
        let width = self.conclusion.chars().count();
        if self.rule.is_empty() && self.premises.is_empty() {
            return Proof {
                source: format!("\\AxiomC{{{conclusion}}}\n"),
                width,
            };
        }
        let mut premises: Vec<Proof> = self
            .premises
            .iter()
            .map(|premise| premise.proof(lemmas))
            .collect();
        // bussproofs takes five premises at most, so more are gathered into lemmas without a bar.
        while premises.len() > INFERENCES.len() {
            let mut rest = premises
                .into_iter()
                .map(|premise| {
                    if premise.width > WIDTH / 3 {
                        lemma(premise, lemmas)
                    } else {
                        premise
                    }
                })
                .collect::<Vec<_>>()
                .into_iter();
            let rows = std::iter::from_fn(|| {
                Some(rest.by_ref().take(INFERENCES.len()).collect::<Vec<_>>())
                    .filter(|row| !row.is_empty())
            });
            premises = rows
                .map(|row| lemma(infer(row, "\\noLine\n", "", 0), lemmas))
                .collect();
        }
        while premises
            .iter()
            .map(|premise| premise.width + 4)
            .sum::<usize>()
            + self.rule.len()
            > WIDTH
        {
            let Some(widest) = (0..premises.len())
                .filter(|n| premises[*n].width > 6)
                .max_by_key(|n| premises[*n].width)
            else {
                break;
            };
            let moved = lemma(premises.remove(widest), lemmas);
            premises.insert(widest, moved);
        }
        let proof = infer(
            premises,
            &format!("\\RightLabel{{\\scriptsize{}}}\n", escape(&self.rule)),
            &conclusion,
            width,
        );
        Proof {
            width: proof.width + self.rule.len(),
            ..proof
        }
    }
}
