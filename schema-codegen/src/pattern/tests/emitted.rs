#[inline]
pub fn always(_: &str) -> bool {
    true
}
#[inline]
pub fn literals(text: &str) -> bool {
    matches!(text, "off" | "on") || text.contains('%')
        || text.as_bytes().ends_with(b"\xC3\xA9") || text.as_bytes().starts_with(b"x-")
}
#[inline]
pub fn hostile(text: &str) -> bool {
    text.contains("\"#*/\\\n\u{202e}{")
}
#[inline]
pub fn fixed(text: &str) -> bool {
    matches!(text.as_bytes(), [48..= 57, 48..= 57, 97..= 99])
}
#[inline]
pub fn run(text: &str) -> bool {
    matches!(text.as_bytes(), [97..= 122, ..])
        && rt::pattern::run::<
            0xffff_ffff_ffff_ffff_ffff_7fff_ffff_ffff,
        >(text, 1, 1, Some(3), &[(128, 0x10_ffff)])
}
#[inline]
pub fn automaton(text: &str) -> bool {
    rt::pattern::Dfa::<1> {
        ascii: b"\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x01\x01\x02\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x01\x01\x01\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x03\x01\x04\x05\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x01",
        wide: b"\0\0\x80\x01\0\0\xE7\x06\0\0\xE8\x01\0\0\xE9\x07\0\0\xEA\x01\0 (\x02\0 *\x01",
        states: 10,
        next: b"\0\x01\0\0\0\0\0\0\x01\x01\0\x01\x03\x03\x03\x03\x03\x03\x03\x03\0\x01\x04\x04\x04\x04\x04\x04\x04\x04\0\x01\x05\x05\x05\x05\x05\x05\x05\x05\0\x01\x06\x06\x06\x05\x06\x06\x05\x06\0\x01\x05\x05\x05\x05\x08\x05\x05\x05\0\x01\x03\x03\x03\x03\t\x03\x03\x03\0\x01\x03\x03\x03\x07\x07\x03\x07\x03",
    }
        .is_match(text)
}
#[inline]
pub fn look_ahead(text: &str) -> bool {
    rt::pattern::Dfa::<1> {
        ascii: b"\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x02\x01\x01\x02\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x01\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x01\x01\x01\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x03\x01\x04\x05\x06\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x03\x01\x01\x01\x01\x01",
        wide: b"\0\0\x80\x01\0 (\x02\0 *\x01",
        states: 8,
        next: b"\0\x01\0\0\0\x01\x01\x01\0\x01\0\0\0\0\0\0\0\x01\0\0\0\0\0\0\0\x01\x03\x03\x03\x06\x06\x06\0\x01\x04\x04\x04\x07\x07\x07\0\x01\x03\x03\0\x06\x06\0\0\x01\x05\x05\x05\x06\x06\x06",
    }
        .is_match(text)
}
#[inline]
pub fn look_behind(text: &str) -> bool {
    use self::rt::pattern::Op;
    static PROGRAM: rt::pattern::Program<'static> = rt::pattern::Program {
        ops: &[
            Op::Look(0),
            Op::Set(0, 1),
            Op::Look(1),
            Op::Match,
            Op::Set(1, 2),
            Op::Match,
            Op::Set(2, 3),
            Op::Match,
        ],
        ranges: &[(98, 98), (97, 97), (99, 99)],
        looks: &[
            rt::pattern::Look {
                start: 4,
                backward: false,
                negated: false,
            },
            rt::pattern::Look {
                start: 6,
                backward: true,
                negated: true,
            },
        ],
        registers: 0,
    };
    PROGRAM.simulate(text)
}
#[inline]
pub fn reference(text: &str) -> Option<bool> {
    use self::rt::pattern::Op;
    static PROGRAM: rt::pattern::Program<'static> = rt::pattern::Program {
        ops: &[
            Op::Assert(rt::pattern::Assertion::Start),
            Op::Clear(2, 3),
            Op::Loop {
                counter: 2,
                min: 2,
                max: 2,
                greedy: true,
                exit: 12,
            },
            Op::Save(3),
            Op::Clear(0, 2),
            Op::Save(0),
            Op::Split(7, 9),
            Op::Set(0, 1),
            Op::Jump(10),
            Op::Set(1, 2),
            Op::Save(1),
            Op::Again(2),
            Op::Reference {
                register: 0,
                fold: false,
            },
            Op::Assert(rt::pattern::Assertion::End),
            Op::Match,
        ],
        ranges: &[(97, 97), (98, 98)],
        looks: &[],
        registers: 4,
    };
    PROGRAM.backtrack(text)
}
