//! Formulas as boolean expressions.

use super::notes::Notes;
use crate::analyze::Bound;
use crate::emit::data::data_rule;
use crate::emit::literal::{constant, number, rust_path};
use crate::emit::matching::{as_str, is_among, match_tag, scalar};
use crate::emit::syntax::{Binding, Expression, parameter};
use crate::emit::{Emitter, ident, index};
use crate::graph::{Format, Integer, Literal, UserKeyword};
use crate::plan::{Check, Evaluated, Formula, Polarity, ScalarTest, TagPlace};
use proc_macro2::{Ident, Literal as Token, TokenStream};
use quote::{format_ident, quote};
use schema_runtime::__private::{Divisor, Kind};

/// What a formula is about.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Subject {
    /// The value at `at`. A scalar is also in `value`.
    Value(Kind),
    /// The string in `key`.
    Key,
}

fn shared_rule(variable: usize) -> Ident {
    format_ident!("rule_{variable}_holds")
}

fn comparison(tokens: TokenStream) -> Expression {
    Expression(Binding::Comparison, tokens)
}

impl Emitter<'_> {
    pub(super) fn scalar_test(&self, test: &ScalarTest, subject: Subject) -> Expression {
        let notes = &Notes::default();
        let formula = self.formula(&test.formula, subject, notes);
        if test.shared.is_empty() {
            return formula;
        }
        let names = (0..test.shared.len()).map(shared_rule);
        let parts = test.shared.iter().map(|part| self.formula(part, subject, notes));
        Expression(Binding::Block, quote!({ #(let #names = #parts;)* #formula }))
    }

    pub(super) fn formula(&self, formula: &Formula, subject: Subject, notes: &Notes) -> Expression {
        let inner = |part: &Formula| self.formula(part, subject, notes);
        match formula {
            Formula::All(parts) => Expression::all(parts.iter().map(inner).collect()),
            Formula::Any(parts) => Expression::any(parts.iter().map(inner).collect()),
            Formula::One(parts) => {
                let counts =
                    parts.iter().map(inner).map(|it| Expression::call(quote!(u32::from(#it))));
                let sum = Expression::sum(counts.collect());
                comparison(quote!(#sum == 1))
            }
            Formula::Not(part) => inner(part).negated(),
            Formula::If(parts) => {
                let [test, then, otherwise] = parts.each_ref().map(inner);
                Expression(Binding::Block, quote!(if #test { #then } else { #otherwise }))
            }
            Formula::Switch(place, cases) => {
                let named = cases.named.iter().map(|(values, case)| (&values[..], inner(case).1));
                let switch = |tag| {
                    match_tag(
                        &tag,
                        named.collect(),
                        &inner(&cases.other).1,
                        &inner(&cases.absent).1,
                    )
                };
                Expression(
                    Binding::Block,
                    match place {
                        TagPlace::Bookmark(bookmark) => switch(notes.place(*bookmark)),
                        TagPlace::Path(keys) => {
                            let switch = switch(quote!(tag));
                            quote!({ let tag = r.find_path(at, &[#(#keys),*]); #switch })
                        }
                    },
                )
            }
            Formula::Shared(variable) => {
                Expression::call(quote::ToTokens::into_token_stream(shared_rule(*variable)))
            }
            Formula::User(keyword) => user_keyword(keyword, subject),
            Formula::Data(rule) => {
                let rule = data_rule(rule);
                Expression::call(match subject {
                    Subject::Key => quote!(rt::DataRule::holds_for_key(&#rule, r, key)),
                    Subject::Value(_) => quote!(rt::DataRule::holds(&#rule, r, at)),
                })
            }
            Formula::Leftovers(covers, check) => self.leftovers(covers, *check, subject, notes),
            Formula::Seen(bits) => notes.are_present(bits),
            Formula::MinItems(min) => {
                let min = Token::u64_unsuffixed(*min);
                comparison(quote!(count >= #min))
            }
            _ => self
                .scalar_rule(formula, subject)
                .unwrap_or_else(|| Expression::call(self.container_rule(formula, notes))),
        }
    }

    fn scalar_rule(&self, formula: &Formula, subject: Subject) -> Option<Expression> {
        let value = if subject == Subject::Key { quote!(key) } else { quote!(value) };
        let has_chars = |min: u64| {
            let min = Token::u64_unsuffixed(min);
            Expression::call(quote!(rt::has_chars(#value, #min)))
        };
        Some(Expression::call(match formula {
            Formula::Values(values) => match values.first() {
                Some(Literal::String(_)) => {
                    return Some(is_among(&value, values.iter().filter_map(as_str).collect()));
                }
                Some(Literal::Boolean(true)) => quote!(value),
                Some(Literal::Boolean(false)) => {
                    return Some(Expression::call(quote!(value)).negated());
                }
                _ => {
                    let patterns = values.iter().map(scalar);
                    quote!(::core::matches!(rt::Scalar::from(value), #(#patterns)|*))
                }
            },
            Formula::Integer(Integer::ByValue) => quote!(value.is_integer()),
            Formula::Integer(Integer::BySpelling) => quote!(value.is_written_as_integer()),
            Formula::Bound(bound, limit) => {
                let limit = number(*limit);
                let operator = match bound {
                    Bound::AtLeast => quote!(>=),
                    Bound::Above => quote!(>),
                    Bound::AtMost => quote!(<=),
                    Bound::Below => quote!(<),
                };
                return Some(comparison(quote!(value #operator rt::Num::#limit)));
            }
            Formula::MultipleOf(divisor) => {
                let Divisor { digits, exponent } = Divisor::of(*divisor);
                quote!(value.is_multiple_of(rt::Divisor { digits: #digits, exponent: #exponent }))
            }
            Formula::MinLength(min) => has_chars(*min).1,
            Formula::MaxLength(max) => match max.checked_add(1) {
                Some(over) => return Some(has_chars(over).negated()),
                None => quote!(true),
            },
            Formula::Pattern(pattern) => self.matches(*pattern, &value),
            Formula::Format(Format::Standard(format)) => {
                let function = ident(format.function());
                quote!(rt::format::#function(#value))
            }
            Formula::Format(Format::User { function, .. }) => {
                let function = rust_path(function);
                quote!(rt::user_format(#function, #value))
            }
            _ => return None,
        }))
    }

    fn leftovers(
        &self,
        covers: &[(Formula, Evaluated)],
        check: Check,
        subject: Subject,
        notes: &Notes,
    ) -> Expression {
        let (mut flags, mut ways) = (TokenStream::new(), Vec::new());
        for (number, (guard, cover)) in covers.iter().enumerate() {
            let mut conditions = Vec::new();
            if *guard != Formula::TRUE {
                let (flag, guard) =
                    (format_ident!("branch_{number}_applies"), self.formula(guard, subject, notes));
                flags.extend(quote!(let #flag = #guard;));
                conditions.push(Expression::call(quote!(#flag)));
            }
            conditions.extend((!cover.everything).then(|| self.is_covered(cover)));
            ways.push(Expression::all(conditions));
        }
        let (is_evaluated, call) = (Expression::any(ways), self.call(check));
        let each = quote!(if #is_evaluated { r.skip(at) } else { #call });
        let pass = match subject {
            Subject::Value(Kind::Array)
                if covers.iter().any(|(_, it)| it.prefix > 0 && !it.everything) =>
            {
                flags.extend(quote!(let mut position = 0usize;));
                quote!(r.items(at, |r, at| { position += 1; #each }).is_some())
            }
            Subject::Value(Kind::Array) => quote!(r.items(at, |r, at| #each).is_some()),
            _ => {
                let key = parameter("key", &each);
                quote!(r.members(at, |r, #key, at| #each).is_some())
            }
        };
        if flags.is_empty() {
            Expression::call(pass)
        } else {
            Expression(Binding::Block, quote!({ #flags #pass }))
        }
    }

    fn is_covered(&self, cover: &Evaluated) -> Expression {
        let (key, prefix, mut ways) = (quote!(key), index(cover.prefix), Vec::new());
        if !cover.keys.is_empty() {
            ways.push(is_among(&key, cover.keys.iter().map(String::as_str).collect()));
        }
        ways.extend(cover.patterns.iter().map(|it| Expression::call(self.matches(*it, &key))));
        ways.extend((cover.prefix > 0).then(|| comparison(quote!(position <= #prefix))));
        for check in cover.contains.iter().map(|check| self.function(*check)) {
            ways.push(Expression::call(quote!(r.holds(at, #check))));
        }
        Expression::any(ways)
    }

    /// A call.
    fn container_rule(&self, formula: &Formula, notes: &Notes) -> TokenStream {
        let count = |count: u64| Token::u64_unsuffixed(count);
        match formula {
            Formula::MinMembers(min) => {
                let min = count(*min);
                quote!(r.has_members(at, count, #min))
            }
            Formula::Unique => quote!(r.unique(at)),
            Formula::Contains { check, min, max } => {
                let (check, min) = (self.function(*check), count(*min));
                let max = max.map(count).map_or(quote!(u64::MAX), |max| quote!(#max));
                quote!(r.contains(at, #min, #max, #check))
            }
            Formula::Member(bookmark, check, polarity) => {
                let (place, check) = (notes.place(*bookmark), self.function(*check));
                match polarity {
                    Polarity::Positive => quote!(r.member(#place, #check)),
                    Polarity::Mixed => quote!(r.member_holds(#place, #check)),
                }
            }
            Formula::Again(check @ Check::Call(_), Polarity::Positive) => {
                let call = self.call(*check);
                quote!(#call.is_some())
            }
            Formula::Again(check, _) => {
                let check = self.function(*check);
                quote!(r.holds(at, #check))
            }
            // The other formulas are not about containers.
            _ => quote!(true),
        }
    }
}

fn user_keyword(keyword: &UserKeyword, subject: Subject) -> Expression {
    let (function, argument) = (rust_path(&keyword.function), constant(&keyword.argument));
    let instance =
        if subject == Subject::Key { quote!(rt::Value::from(key)) } else { quote!(r.instance(at)) };
    Expression(
        Binding::Block,
        quote!({
            static ARGUMENT: rt::Argument = rt::Argument::new(#argument);
            rt::user_keyword(#function, &#instance, ARGUMENT.value()).is_ok()
        }),
    )
}
