//! Abrams's machine: the thesis's examples, what deferral must save, and what it must not change.

use aplm_host::Machine;
use proptest::prelude::*;

use crate::common::{Done, aplm, output, run_on, seeded};

fn run(size: &str, job: &str) -> Done {
    let done = run_on(Machine::Abrams, size, job);
    assert!(done.errors.is_empty(), "{:?}\n{job}", done.errors);
    done
}

fn cycles_of(statement: &str, setup: &str) -> u64 {
    run("256M", &format!("{setup}\n{statement}")).cycles - run("256M", setup).cycles
}

/// The instructions of a line, with a comma between each two.
fn code(line: &str) -> String {
    let listing = output(&["translate", "--machine", "abrams", "-e", line]);
    let texts = listing.lines().skip(1).filter_map(|row| row.get(41..));
    texts.collect::<Vec<_>>().join(", ")
}

/// What `commands` print once the last line of `job` has run `instructions` instructions.
fn dump(job: &str, instructions: usize, commands: &str) -> String {
    let script =
        format!("break line {}\ncontinue\ndelete\n{}{commands}", job.lines().count(), "token\n".repeat(instructions));
    let ran = aplm(&["debug", "--machine", "abrams", "--script", "-", "-e", job], &script);
    assert_eq!((ran.status, ran.errors.as_str()), (0, ""), "{script}");
    ran.output.lines().filter(|row| !row.contains("VALUE, AUX")).map(|row| format!("{row}\n")).collect()
}

#[test]
fn example_1_scalars_are_added_at_once() {
    assert_eq!(dump("A←0\n32+256", 2, "show stack"), "ST  32\nST  256\n");
    assert_eq!(dump("A←0\n32+256", 3, "show stack\nshow QS"), "ST  288\n");
}

#[test]
fn example_2_a_sum_of_arrays_is_deferred() {
    let expected =
        "SGT QS 00 to 02, R=2 3\n00 IFA  VB+0 R=2 3 D=3 1 [11]\n01 IFA  VA+0 R=2 3 D=3 1 [11]\n02 OP   ADD\n";
    assert_eq!(dump("A←2 3⍴5\nB←2 3⍴7\nA+B", 3, "show stack\nshow QS"), expected);
}

#[test]
fn example_3_selections_are_beaten_into_a_sum() {
    let line = "R←2 1⍉(⌽[1]M)+2 ¯2↑N";
    assert_eq!(code(line), "LDNF N, LDCON 2 ¯2, TAKE, LDNF M, LDS 1, REV [VS], ADD, LDJ 2 1, TRANS, LDN R, ASGN");
    let job = format!("M←2 2⍴⍳4\nN←3 4⍴10×⍳12\n{line}");
    assert_eq!(
        dump(&job, 7, "show QS"),
        "00 IFA  VN+2 R=2 2 D=4 1 [11]\n01 IFA  VM+2 R=2 2 D=¯2 1 [11]\n02 OP   ADD\n"
    );
    assert_eq!(
        dump(&job, 9, "show QS"),
        "00 IFA  VN+2 R=2 2 D=1 4 [11]\n01 IFA  VM+2 R=2 2 D=1 ¯2 [11]\n02 OP   ADD\n"
    );
    let descriptors = dump(&job, 9, "show descriptors");
    assert!(
        descriptors.contains("@N    RC=1 VN+0 R=3 4 D=4 1") && descriptors.contains("RC=1 VN+2 R=2 2 D=1 4"),
        "{descriptors}"
    );
    assert_eq!(run("64K", &format!("{job}\nR")).printed, "33 71\n44 82\n");
}

#[test]
fn example_4_subscripts_are_beaten_or_dragged() {
    let line = "A[⍳4;;2;V]";
    assert_eq!(code(line), "LDNF V, LDS 2, LDSEG empty, LDS 4, UIOTA, LDNF A, SUBS 4, OUTPUT");
    let job = format!("A←5 4 6 3⍴⍳360\nV←3 2 1 2\n{line}");
    let expected = "SGT QS 00 to 05, R=4 4 4
00 IFA  VV+0 R=4 D=1 [001]
01 IJ   from 1 R=4 D=1 [01]
02 IJ   from 1 R=4 D=1 [1]
03 SG   R=4 4 3, to 05
04 IFA  VA+3 R=4 4 3 D=72 18 1 [111]
05 LVE
";
    assert_eq!(dump(&job, 7, "show stack\nshow QS"), expected);
    assert_eq!(run("64K", &job).printed, crate::common::run(&job).printed);
}

#[test]
fn example_5_an_outer_product_only_moves_a_mask() {
    assert_eq!(code("M∘.×N"), "LDNF N, LDNF M, GDF MUL, OUTPUT");
    let expected =
        "SGT QS 00 to 02, R=4 3 3 2\n00 IFA  VN+0 R=3 2 D=2 1 [0011]\n01 IFA  VM+0 R=4 3 D=3 1 [11]\n02 OP   MUL\n";
    assert_eq!(dump("M←4 3⍴1\nN←3 2⍴2\nM∘.×N", 3, "show stack\nshow QS"), expected);
}

#[test]
fn example_6_the_e_machine_runs_a_reduction_inside_an_expression() {
    let job = "EP←0.0001 ⋄ I←3\nPT←4 2⍴0 0 0 1 1 0 1 1\nE←4 4⍴0\nE[I;]←EP>|¯1+(+/(1 2 2⍉PT∘.-PT[I;])*2)*0.5";
    let expected = "00 S    0.5
01 RED  2 times, to 08
02 S    2
03 IFA  VPT+4 R=2 D=1 [01]
04 IFA  VPT+0 R=4 2 D=2 1 [11]
05 OP   SUB
06 OP   PWR
07 OP   ADD
08 CY   from 01
09 OP   PWR
10 S    ¯1
11 OP   ADD
12 OP   ABS
13 S    0.0001
14 OP   GT
";
    assert_eq!(dump(job, 18, "show QS"), expected);
    let stacks = dump(job, 18, "break cycle\ncontinue\nshow LS and IS");
    assert!(
        stacks.starts_with("LS E  QS 08\nLS D ") && stacks.ends_with("IS CTR 1  MAX 1\nIS CTR 0  MAX 3\n"),
        "{stacks}"
    );
    assert_eq!(run("64K", &format!("{job}\nE[3;]")).printed, "1 0 0 1\n");
}

#[test]
fn work_that_is_not_needed_is_not_done() {
    let vector = |length: u32| format!("V←{length}⍴3 1 4");
    for statement in ["3↑2×-V", "(V×V)[2]", "(V+V)[3 1 2]", "2↑3⌽V", "2↑V∊1 2", "2↑1 3⍳V", "1 1↑V∘.+V", "⍴V÷0"]
    {
        let [short, long] = [10, 1_000_000].map(|length| cycles_of(&format!("R←{statement}"), &vector(length)));
        assert_eq!(short, long, "{statement}");
    }
    assert_eq!(cycles_of("R←⍴⌽⍉M", "M←2 4⍴1 2"), cycles_of("R←⍴⌽⍉M", "M←900 1000⍴1 2"));
    assert_eq!(run("64K", "((1,2)÷1,0)[1]\n(⌽⍳2E9)[7]").printed, "1\n1999999994\n");
}

#[test]
fn compression_and_expansion_leave_their_right_operands_deferred() {
    assert_eq!(run("64K", "1 0 1/2 2 2÷1 0 2\n2↑1 0 1\\2 2÷1 0").printed, "2 1\n2 0\n");
    assert_eq!(run("64K", "+/,1 0 1⌿(⍳3)∘.+⍳1000").printed, "1005000\n");
}

#[test]
fn the_primes_fit_where_the_naive_machine_has_no_room() {
    let job = "N←1000\nP←(2=+/[1]0=(⍳N)∘.|⍳N)/⍳N\n(⍴P),¯1↑P";
    assert_eq!(run("64K", job).printed, "168 997\n");
    assert!(run_on(Machine::Ksu, "64K", job).errors[0].starts_with("WS FULL"));
}

#[test]
fn assignment_is_safe_where_both_sides_share_storage() {
    let job =
        "M←2 2⍴1 2 3 4\nM←⍉M\n,M\nV←W←3 1 4 1 5\nV[⍳5]←⌽V\nV,W\nV[1+⍳4]←4↑V\nV\nP←2 3 1\nP[P]←P\nP\nJ←⍳3\nJ[⍳3]←⌽J\nJ";
    assert_eq!(run("64K", job).printed, "1 3 2 4\n5 1 4 1 3 3 1 4 1 5\n5 5 1 4 1\n1 2 3\n3 2 1\n");
}

#[test]
fn one_element_of_an_unshared_array_is_changed_in_place() {
    assert_eq!(cycles_of("V[2]←V[3]", "V←10⍴1 2"), cycles_of("V[2]←V[3]", "V←100000⍴1 2"));
    assert_eq!(cycles_of("V[1 3]←V[2 3]", "V←10⍴1 2"), cycles_of("V[1 3]←V[2 3]", "V←100000⍴1 2"));
}

#[test]
fn compaction_joins_the_holes() {
    let fill: String = (1..=12).map(|name| format!("A{name}←1200⍴{name} 0\n")).collect();
    let free: String = (1..=12).step_by(2).map(|name| format!("A{name}←0\n")).collect();
    let job = format!("∇Z←F X\nB←X⍴7 8\nZ←+/B\n∇\n{fill}{free}(F 7000)+3↑⌽A12-A2\n(+/A4)++/A10");
    assert_eq!(run("64K", &job).printed, "52500 52510 52500\n8400\n");
    let deep = "∇Z←F V\nZ←0\n→(0=1↑V)/0\nZ←F V-1\nKEPT←KEPT,1\n∇\nKEPT←⍳0\nF 2 2⍴0\nF ,600\n⍴13500⍴1 2";
    let done = run_on(Machine::Abrams, "64K", deep);
    assert_eq!((done.printed.as_str(), done.errors.len()), ("0\n13500\n", 1), "{:?}", done.errors);
}

/// With less and less room, each allocation of a statement comes to be the one that fails.
#[test]
fn an_instruction_that_runs_out_of_room_starts_again_or_fails_cleanly() {
    let setup = "V←3 1 2 ⋄ M←3 3⍴4 1 2 3 3 ⋄ C←2 3 3⍴⍳5\n∇Z←A G B\nZ←A,B×2\n∇";
    let statements = [
        "R←2 1⍉(⌽[1]M)+3 ¯3↑C[1;;]",
        "R←C[⍳2;2;V][;V]",
        "R←(M+.×⍉M),+/[1]C",
        "R←V⌽1 0 1\\1 1 0/M∊V",
        "R←M ⋄ R[V;2]←V+0.5",
        "R←(V+1) G ⍎'⌽V⍳⍳4'",
    ];
    for statement in statements {
        let (expected, mut outcomes) = (run("16K", &format!("{setup}\n{statement}\nR")).printed, [0; 2]);
        for hole in (0..1200).step_by(16) {
            let squeeze = format!("X←{hole}⍴'A' ⋄ Y←V,V ⋄ BIG←(⎕WA-160)⍴'A' ⋄ X←0");
            let done =
                run_on(Machine::Abrams, "16K", &format!("{setup}\n∇F;BIG\n{squeeze}\n{statement}\nBIG←0\nR\n∇\nF"));
            let is_full = done.errors.first().is_some_and(|error| error.starts_with("WS FULL"));
            assert!(is_full || done.printed == expected, "{statement} with {hole}: {:?}", done.errors);
            outcomes[usize::from(is_full)] += 1;
        }
        assert!(outcomes[0] > 0 && outcomes[1] > 0, "{statement}: {outcomes:?}");
    }
}

#[test]
fn a_deferred_error_points_at_its_function_and_comes_before_any_effect() {
    let ran = aplm(&["run", "--machine", "abrams", "-e", "A←1+1 2÷0"], "");
    assert!(
        ran.errors.starts_with("DOMAIN ERROR: division by zero\n      A←1+1 2÷0\n             ^\n"),
        "{}",
        ran.errors
    );
    let done = run_on(Machine::Abrams, "64K", "A←1\n(A←2)+1 2÷0\nA\n(⎕CT←0)+1 1=1+1E¯15");
    assert_eq!((done.printed.as_str(), done.errors.len()), ("1\n1 1\n", 1));
}

#[test]
fn a_function_is_compiled_again_only_once_when_a_name_changes_class() {
    let setup = "∇Z←F\nZ←G-1\n∇\nG←5\nF\n)ERASE G\n∇Z←G X\nZ←X\n∇\nF";
    assert_eq!(run("64K", setup).printed, "4\n¯1\n");
    let unchanged = "∇Z←F\nZ←G-1\n∇\n∇Z←G X\nZ←X\n∇\nF";
    let calls = "F+".repeat(100) + "F";
    assert!(cycles_of(&calls, setup).abs_diff(cycles_of(&calls, unchanged)) < 500);
}

#[test]
fn an_expression_of_any_length_can_be_deferred() {
    assert_eq!(run("64K", &format!("V←1 3\n{}V", "V+".repeat(3000))).printed, "3001 9003\n");
    assert_eq!(run("64K", &format!("V←1 3 2\n{}V", "1⌽".repeat(1000))).printed, "3 2 1\n");
}

/// Expressions in which no element can fail, so that deferral may skip none that matters. Each has
/// the shape 3 3, and uses `X` for an operand of that shape.
fn matrix_expression() -> impl Strategy<Value = String> {
    let leaves = prop::sample::select(vec!["M", "H", "(3 3⍴⍳9)", "(3 3⍴2)", "(V∘.-⍳3)", "C[2;;]", "(1 1↓4 4⍴V)"]);
    let forms = vec![
        "X+X",
        "X⌈X",
        "X<X",
        "7|X",
        "X-0.5",
        "-X",
        "⌊X",
        "⌽X",
        "⊖X",
        "⍉X",
        "1⌽X",
        "V⊖X",
        "X[V;]",
        "X[;3 2 1]",
        "X[V;V]",
        "V[1+3|⌊X]",
        "X⌊.+X",
        "+/X∘.⌊V",
        "-⌿V∘.+X",
        "⌈/[2]X∘.-V",
        "1 2 2 1⍉X∘.+X",
        "1 0 1\\1 1 0/X",
        "0 1 1⍀1 0 1⌿X",
        "X∊V",
        "V⍳X",
        "¯3 3↑1 0↓X",
        "3 3⍴,X",
        "3 3⍴X[2;]",
        "(+/X)∘.+⌊⌿X",
        "(X∘.+V)[;2;]",
        "X+⌈/,X",
        "+\\X",
    ];
    leaves.prop_map(String::from).prop_recursive(5, 24, 2, move |operand| {
        (prop::sample::select(forms.clone()), operand.clone(), operand)
            .prop_map(|(form, one, other)| format!("({})", form.replacen('X', &one, 1).replacen('X', &other, 1)))
    })
}

proptest! {
    #![proptest_config(seeded(300))]

    #[test]
    fn deferral_changes_no_result(expression in matrix_expression()) {
        let job = format!("M←3 3⍴4 ¯9 2 3 5 7 8 1 6\nH←M÷4\nV←2 3 2\nC←2 3 3⍴M,7\n,{expression}");
        prop_assert_eq!(run("64K", &job).printed, crate::common::run(&job).printed);
    }
}
