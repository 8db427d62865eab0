:- module(portray, [print_portrayed/1]).

% This is print/1 in a program that defines portray/1. Each part of the term that portray/1 accepts
% is replaced by a variable, and what portray/1 wrote becomes that variable's name.

print_portrayed(Term) :-
    portrayed(Term, Shown, Names, []),
    write_term(Shown, [quoted(true), numbervars(true), variable_names(Names)]).

portrayed(Term, Term, Names, Names) :-
    var(Term),
    !.
portrayed(Term, Shown, [Text = Shown|Names], Names) :-
    with_output_to(atom(Text), \+ \+ call(portray, Term)),
    !.
portrayed(Term, Shown, Names0, Names) :-
    Term =.. [Name|Arguments],
    all_portrayed(Arguments, ShownArguments, Names0, Names),
    Shown =.. [Name|ShownArguments].

all_portrayed([], [], Names, Names).
all_portrayed([Term|Terms], [Shown|Rest], Names0, Names) :-
    portrayed(Term, Shown, Names0, Names1),
    all_portrayed(Terms, Rest, Names1, Names).
