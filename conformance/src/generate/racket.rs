//! Racket programs about control: macros, continuations, handlers and loops, which all compute exact numbers.

use super::Sample;
use crate::choices::Choices;

/// Each is included if its name is mentioned. The macros use the names that the templates bind.
const DEFINITIONS: [(&str, &str); 7] = [
    ("note", "(define (note x) (display x) (display \" \") x)"),
    ("either", "(define-syntax-rule (either x y) (let ([a x]) (if (positive? a) a y)))"),
    ("swap!", "(define-syntax-rule (swap! x y) (let ([b x]) (set! x y) (set! y b)))"),
    (
        "weighted",
        "(define-syntax weighted (syntax-rules (by) [(_ (x by w ...) ...) (+ (* x w ... a) ...)]))",
    ),
    ("point", "(struct point (x [y #:mutable]) #:transparent)"),
    ("level", "(define level (make-parameter 1/2))"),
    ("scaled", "(define (scaled x [by (+ x 1)] #:plus [plus by]) (+ (* x by) plus))"),
];

const LEAVES: [&str; 12] =
    ["0", "1", "2", "-3", "1/2", "-2/3", "17/12", "4611686018427387904", "a", "b", "a", "(level)"];

/// `@` is another number. `leave` is always some escape or continuation.
const TEMPLATES: [&str; 34] = [
    "(+ @ @)",
    "(- @ @)",
    "(* @ @)",
    "(/ @ @)",
    "(max (floor @) (round @) (denominator @))",
    "(if (< @ @) @ @)",
    "(note @)",
    "(note @)",
    "(let ([a @] [b @]) @)",
    "(begin (set! a @) @)",
    "(begin (swap! a b) @)",
    "(either @ @)",
    "(weighted (@ by 2 @) (@ by))",
    "(let ([if +] [let -]) (if (let (either a b)) b))",
    "(let-syntax ([earlier (syntax-rules () [(_) b])]) (let ([b @]) (- (earlier) b)))",
    "(call/cc (lambda (leave) @))",
    "(let/ec leave @)",
    "(if (< @ 1) (leave @) @)",
    "(let ([again #f] [turns 0]) (let ([b (+ (let/cc k (set! again k) @) @)]) \
     (set! turns (+ turns 1)) (if (< turns 3) (again b) b)))",
    "(dynamic-wind (lambda () (note 'in)) (lambda () @) (lambda () (note 'out)))",
    "(parameterize ([level @]) @)",
    "(with-handlers ([number? (lambda (a) @)]) @)",
    "(with-handlers ([exn:fail:contract:divide-by-zero? (lambda (e) @)]) @)",
    "(if (> @ 1) (raise @) @)",
    "(if (> @ 1) (car b) @)",
    "(let-values ([(a b) (values @ @)]) @)",
    "(for/sum ([a (in-range 3)] [b (list 1/3 @)]) @)",
    "(for*/fold ([b @]) ([a 2] #:when (< a @) [i (vector 1 2)]) #:break (< 5 b) @)",
    "(apply + (map (lambda (a) @) (list @ @)))",
    "(match (list @ @ @) [(list (? integer? a) b) 0] [(list (? integer? as) ... b) (+ (length as) @)] [_ @])",
    "(match (point @ @) [(point a a) @] [(point (or 0 1) b) @] [(and p (point a b)) (set-point-y! p @) (point-y p)])",
    "(scaled @ #:plus @)",
    "(let ([p (delay @)]) (+ @ (force p) (force p)))",
    "(case (floor @) [(0 1) @] [(-1) @] [else @])",
];

pub(super) fn racket(choices: &mut Choices) -> Sample {
    let mut forms = String::new();
    while forms.is_empty() || choices.more(4) {
        let number = number(choices, 3);
        forms += &format!(
            "(with-handlers ([number? list] [exn:fail? (lambda (e) 'failed)])\n  (let/ec leave {number}))\n"
        );
    }
    let used = DEFINITIONS.iter().filter(|(name, _)| forms.contains(name));
    let definitions = String::from_iter(used.flat_map(|(_, text)| [text, "\n"]));
    let start = "#lang racket\n(define a 3)\n(define b -1/4)\n";
    Sample { text: format!("{start}{definitions}{forms}(list a b)\n"), arguments: Vec::new() }
}

fn number(choices: &mut Choices, depth: usize) -> String {
    if depth == 0 || choices.below(4) == 0 {
        return choices.pick(&LEAVES).to_owned();
    }
    let mut pieces = choices.pick(&TEMPLATES).split('@');
    let first = pieces.next().unwrap_or_default().to_owned();
    pieces.fold(first, |text, piece| text + &number(choices, depth - 1) + piece)
}
