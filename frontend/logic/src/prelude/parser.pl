% Makes a term of tokens, by operator precedence, as `parse.rs` does.

:- module(parser, [
    '$parse_term'/2
]).

'$parse_term'(Tokens, Term) :-
    term(1200, joins, Term, Tokens, Rest),
    (   Rest == []
    ->  true
    ;   syntax_error(operator_expected)
    ).

% term(+Most, +Commas, -Term)//
% Its priority is at most Most. Commas is joins where a comma and a bar are
% operators, and separates among arguments.
term(Most, Commas, Term) -->
    (   [Token]
    ->  operand(Token, Most, Commas, Left, Priority),
        operations(Left, Priority, Most, Commas, Term)
    ;   { syntax_error(end_of_clause) }
    ).

% Takes the infix and postfix operators that follow Left.
operations(Left, Priority, Most, Commas, Term) -->
    (   operator_token(Commas, Name),
        (   { fitting(Name, infix, Priority, Most, Own, Limit) },
            (   { fitting(Name, postfix, Priority, Most, _, _) }
            ->  starts_term
            ;   []
            )
        ->  { Operation =.. [Name, Left, Right] },
            term(Limit, Commas, Right)
        ;   { fitting(Name, postfix, Priority, Most, Own, _),
              Operation =.. [Name, Left]
            }
        )
    ->  operations(Operation, Own, Most, Commas, Term)
    ;   { Term = Left }
    ).

operator_token(_, Name) -->
    [name(Name)].
operator_token(_, -) -->
    [minus].
operator_token(_, Name), [mark('(')] -->
    [functor(Name)].
operator_token(joins, Name) -->
    [mark(Name)],
    { memberchk(Name, [',', '|']) }.

fitting(Name, Fixity, Priority, Most, Own, Right) :-
    operator(Name, Fixity, Own, Left, Right, _),
    Own =< Most,
    Priority =< Left.

% Left and Right are the greatest priorities of its operands. For Quiet, which is
% 0 or 1, see `operators.rs`.
operator(Name, Fixity, Priority, Left, Right, Quiet) :-
    memberchk(Fixity-Number, [prefix-0, infix-1, postfix-2]),
    '$operator_of'(Name, Number, Operator),
    Operator > 0,
    '$operator_priority'(Operator, Priority),
    '$left_priority'(Operator, Left),
    '$right_priority'(Operator, Right),
    Quiet is getbit(Operator, 2).

% ---- Operands ----

operand(name(Name), Most, Commas, Term, Priority) -->
    !,
    (   { operator(Name, prefix, Own, _, Right, Quiet) },
        starts_term,
        \+ ( { Quiet =:= 1 },
             operator_token(Commas, Next),
             \+ [mark('(')],
             { operator(Next, infix, _, _, _, _) }
           )
    ->  { Priority is min(Own, Most),
          Limit is min(Right, Most),
          Term =.. [Name, Operand]
        },
        term(Limit, Commas, Operand)
    ;   { Term = Name,
          Priority = 0
        }
    ).
operand(Token, _, _, Term, 0) -->
    (   primary(Token, Primary)
    ->  { Term = Primary }
    ;   { syntax_error(cannot_start_term) }
    ).

% Looks at the next token, and leaves it.
starts_term([Token|Tokens], [Token|Tokens]) :-
    (   Token = mark(Mark)
    ->  memberchk(Mark, ['(', '[', '{'])
    ;   Token = name(Name),
        (   operator(Name, infix, _, _, _, 0)
        ;   operator(Name, postfix, _, _, _, 0)
        )
    ->  operator(Name, prefix, _, _, _, 0)
    ;   true
    ).

primary(number(Number), Number) -->
    [].
primary(minus, Number) -->
    [number(Size)],
    { Number is -Size }.
primary(variable(Variable), Variable) -->
    [].
primary(quoted(Name), Name) -->
    [].
primary(codes(Codes), Codes) -->
    [].
primary(string(Codes), Term) -->
    { '$flag_value'(double_quotes, Kind),
      double_quoted(Kind, Codes, Term)
    }.
primary(functor(Name), Term) -->
    (   [mark(')')]
    ->  { Arguments = [] }
    ;   arguments(Arguments),
        closing(')')
    ),
    { Term =.. [Name|Arguments] }.
primary(mark('('), Term) -->
    term(1200, joins, Term),
    closing(')').
primary(mark('['), List) -->
    (   [mark(']')]
    ->  { List = [] }
    ;   arguments(Items),
        (   [mark('|')]
        ->  term(1200, separates, Tail)
        ;   { Tail = [] }
        ),
        closing(']'),
        { append(Items, Tail, List) }
    ).
primary(mark('{'), Term) -->
    (   [mark('}')]
    ->  { Term = {} }
    ;   term(1200, joins, Inside),
        closing('}'),
        { Term = {Inside} }
    ).

arguments([First|Others]) -->
    term(1200, separates, First),
    (   [mark(',')]
    ->  arguments(Others)
    ;   { Others = [] }
    ).

closing(Mark) -->
    (   [mark(Mark)]
    ->  []
    ;   { syntax_error(operator_expected) }
    ).

double_quoted(codes, Codes, Codes).
double_quoted(string, Codes, String) :-
    string_codes(String, Codes).
double_quoted(atom, Codes, Atom) :-
    atom_codes(Atom, Codes).
double_quoted(chars, Codes, Chars) :-
    string_codes(String, Codes),
    string_chars(String, Chars).
