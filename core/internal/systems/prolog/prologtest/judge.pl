% Reads case(Program, Goal, Most) from standard input, and writes a transcript for each, ended by a NUL.
% The output that the case wrote follows its solutions and its error, after the character 1.
:- module(judge, []).
:- set_prolog_flag(occurs_check, true).
:- initialization(main, main).

main :-
    set_stream(user_input, encoding(utf8)),
    set_stream(user_output, encoding(utf8)),
    prompt(_, ''),
    repeat,
    read_term(user_input, Case, [double_quotes(string)]),
    (   Case = case(Program, Goal, Most)
    ->  judge(Program, Goal, Most),
        fail
    ;   !
    ).

% Each case has a module of its own. Its name is taken out of the transcript later.
judge(Program, Goal, Most) :-
    flag(judged_cases, N, N + 1),
    atom_concat(judged_, N, Module),
    with_output_to(string(Output), run(Module, Program, Goal, Most)),
    format(user_output, "\1\~s\0\", [Output]).

run(Module, Program, Text, Most) :-
    open_string(Program, Stream),
    load_files(Module:Module, [stream(Stream), silent(true)]),
    close(Stream),
    term_string(Goal, Text, [module(Module), variable_names(Bindings)]),
    findall(Name, member(Name = _, Bindings), Names),
    maplist(arg(2), Bindings, Values),
    catch(forall(limit(Most, Module:Goal), solution(Names, Values)), Ball, thrown(Ball)).

solution(Names, Values) :-
    copy_term_nat(Values, Plain),
    format(user_output, "solution ~w = ~q~n", [Names, Plain]).

thrown(Ball) :-
    (   subsumes_term(error(_, _), Ball)
    ->  arg(1, Ball, Shown)
    ;   Shown = Ball
    ),
    format(user_output, "thrown ~q~n", [Shown]).
