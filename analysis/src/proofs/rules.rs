//! The general form of each rule, for messages, hovers and completion. These are only shown: what is
//! checked is the code in `derivation`, and a test holds the two to the same names and premises.
//!
//! The files in `rules/` are laid out as a proof file is. A line `with Booleans` starts the rules of a
//! construct, and `with dynamic scope` those of a semantics. A later rule replaces an earlier one of the
//! same name.

use std::sync::OnceLock;
use treadle_syntax::Lang;
use treadle_syntax::description::{Alternative, Construct, Evaluation, TypeSystem};

#[derive(Debug)]
#[non_exhaustive]
pub struct RuleForm {
    pub name: &'static str,
    /// FABRIC has a typing rule and a rule of evaluation that are both called `App`.
    pub is_typing: bool,
    pub conclusion: &'static str,
    pub premises: Vec<&'static str>,
}

impl RuleForm {
    /// As in a proof file, with each premise under the conclusion.
    pub fn indented(&self) -> String {
        let premises = self.premises.iter().map(|premise| format!("\n  {premise}"));
        format!(
            "{}   [{}]{}",
            self.conclusion,
            self.name,
            String::from_iter(premises)
        )
    }

    /// As in a handout, with the premises over a bar.
    pub fn with_bar(&self) -> String {
        let lines = self.premises.iter().chain([&self.conclusion]);
        let width = lines.map(|line| line.chars().count()).max().unwrap_or(0);
        let premises: String = self.premises.iter().map(|it| format!("{it}\n")).collect();
        format!(
            "{premises}{} {}\n{}",
            "─".repeat(width),
            self.name,
            self.conclusion
        )
    }
}

pub fn rule_forms(language: Lang) -> &'static [RuleForm] {
    type BySemantics = [OnceLock<Vec<RuleForm>>; 1 + Alternative::ALL.len()];
    static ALL: [BySemantics; Lang::COUNT] = [const { [const { OnceLock::new() }; _] }; _];
    let semantics = language.alternative().map_or(0, |it| 1 + it as usize);
    ALL[language.index()][semantics].get_or_init(|| {
        let simple = include_str!("rules/simple_types.txt");
        let typing: &[&str] = match language.type_system {
            TypeSystem::Untyped | TypeSystem::SystemF => &[],
            TypeSystem::Simple => &[simple],
            TypeSystem::Subtyping => &[simple, include_str!("rules/subtyping.txt")],
            TypeSystem::Generic => &[include_str!("rules/generic_types.txt")],
            TypeSystem::Algebraic => &[include_str!("rules/algebraic_types.txt")],
            TypeSystem::Joins => &[include_str!("rules/joins.txt")],
            TypeSystem::Inferred => &[include_str!("rules/inferred_types.txt")],
        };
        let evaluation = match language.evaluation {
            _ if language.has(Construct::FirstOrderFunctions) => {
                include_str!("rules/first_order.txt")
            }
            Evaluation::WithoutEnvironment | Evaluation::WithEnvironment => {
                include_str!("rules/big_steps.txt")
            }
            Evaluation::WithStore if language.is_typed() => include_str!("rules/stores.txt"),
            Evaluation::WithStore => include_str!("rules/memories.txt"),
            Evaluation::SmallStep => include_str!("rules/small_steps.txt"),
            Evaluation::Machine if language.has(Construct::Exceptions) => {
                include_str!("rules/machine_with_handlers.txt")
            }
            Evaluation::Machine => include_str!("rules/machine.txt"),
            Evaluation::Unspecified => "",
        };
        let mut forms = Vec::new();
        (typing.iter()).for_each(|table| read_table(language, table, true, &mut forms));
        read_table(language, evaluation, false, &mut forms);
        forms.retain(|form| !(language.derived_forms.val_is_call && form.name == "Val"));
        forms
    })
}

fn read_table(language: Lang, table: &'static str, is_typing: bool, forms: &mut Vec<RuleForm>) {
    let without_env = |line: &'static str| match language.evaluation {
        Evaluation::WithoutEnvironment => line.trim_start_matches("σ "),
        _ => line,
    };
    let mut is_in_language = true;
    for line in table.lines() {
        if let Some(construct) = line.strip_prefix("with ") {
            is_in_language = language
                .constructs
                .iter()
                .any(|it| format!("{it:?}") == construct)
                || language
                    .alternative()
                    .is_some_and(|it| it.name() == construct)
                || language.semantics.passes_by_name && construct == "call by name";
        } else if !is_in_language {
            continue;
        } else if let (Some(premise), Some(form)) = (line.strip_prefix("  "), forms.last_mut()) {
            form.premises.push(without_env(premise));
        } else if let Some((conclusion, name)) = line.trim_end_matches(']').split_once("   [") {
            let name = if is_typing {
                name
            } else {
                language.rule_names.of(name)
            };
            forms.retain(|form| (form.name, form.is_typing) != (name, is_typing));
            forms.push(RuleForm {
                name,
                is_typing,
                conclusion: without_env(conclusion),
                premises: Vec::new(),
            });
        }
    }
}

/// A rule's name without what people spell differently: case, dashes, and signs outside ASCII.
pub fn plain_rule_name(name: &str) -> String {
    let mut plain = String::new();
    let letters = [("tau", "τ"), ("lambda", "λ"), ("kappa", "κ")];
    let name = (letters.iter()).fold(name.to_lowercase(), |name, (word, letter)| {
        name.replace(&format!("\\{word}"), letter)
            .replace(word, letter)
    });
    for character in name.chars() {
        match character {
            'τ' => plain.push('t'),
            'λ' | '\\' => plain.push('l'),
            'κ' => plain.push('k'),
            '→' => plain.push('>'),
            '×' => plain.push('*'),
            '⟨' => plain.push('<'),
            '⟩' => plain.push('>'),
            '₀'..='₉' => plain.extend(char::from_digit(character as u32 - '₀' as u32, 10)),
            '¹' => plain.push('1'),
            '²' => plain.push('2'),
            '³' => plain.push('3'),
            '⁴' => plain.push('4'),
            '-' | '−' | '_' | '^' | '{' | '}' | ',' | ' ' => {}
            _ => plain.push(character),
        }
    }
    plain
}

/// Whether `label` names the rule. The `τ-` of a typing rule may be left out, as may our `-Env`.
pub fn is_name_of(label: &str, rule: &str) -> bool {
    if label == rule {
        return true;
    }
    let label = plain_rule_name(label);
    let mut spellings = [
        Some(rule),
        rule.strip_prefix("τ-"),
        rule.strip_suffix("-Env"),
    ]
    .into_iter()
    .flatten();
    spellings.any(|rule| plain_rule_name(rule) == label)
}
