% Answers the cases of judge_test.go, which come as terms on standard input. Each answer ends with a line of its own.

main :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    repeat,
    read_term(Case, []),
    (   Case == end_of_file
    ->  !
    ;   with_output_to(string(Answer), catch(Case, error(Formal, _), refused(Formal))),
        format("~s~n<end>~n", [Answer]),
        fail
    ).

refused(syntax_error(_)) :- !, write(error).
refused(Formal) :- plain(Formal).

% Writes a term so that its structure shows.
plain(Term) :-
    term_variables(Term, Variables),
    foldl(named, Variables, Names, 0, _),
    write_term(Term, [quoted(true), ignore_ops(true), variable_names(Names)]).

named(Variable, Name = Variable, N, Next) :-
    atom_concat('_G', N, Name),
    Next is N + 1.

reads(Text) :-
    open_string(Text, Stream),
    read_term(Stream, Term, []),
    (   sub_term(Part, Term), lacking(Part)
    ->  write(lacking)
    ;   plain(Term)
    ).

% What fixlab's terms do not have.
lacking(Term) :- is_dict(Term).
lacking(Term) :- rational(Term), \+ integer(Term).
lacking(Term) :- compound(Term), compound_name_arity(Term, Name, Arity), ( Arity = 0 ; Name-Arity == '.'-2 ).

writes(Term) :-
    write(Term), nl,
    writeq(Term), nl,
    print(Term), nl,
    write_canonical(Term), nl,
    write_term(Term, [quoted(true), spacing(next_argument), priority(699)]).

translates(Rule) :-
    dcg_translate_rule(Rule, Clause),
    into_head(Clause, Shown),
    plain(Shown).

% A listing shows the terminals that start a body in the head.
into_head((Head :- Body), Head) :- consumes(Body), !.
into_head((Head :- Body), (Head :- Rest)) :- after_terminals(Body, Rest), !.
into_head(Clause, Clause).

after_terminals(Body, Rest) :-
    nonvar(Body),
    Body = (First, Second),
    (   consumes(First)
    ->  Rest = Second
    ;   after_terminals(First, Left),
        Rest = (Left, Second)
    ).

consumes(Goal) :-
    subsumes_term(_ = [_|_], Goal),
    call(Goal).

operators :-
    setof(op(Order, Name, Type), P^(current_op(P, Type, Name), Order is -P), Ops),
    forall(member(op(Order, Name, Type), Ops), (P is -Order, format("{~w ~w ~w}", [P, Type, Name]))).
