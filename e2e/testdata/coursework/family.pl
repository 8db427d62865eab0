:- system(horn).
parent(margaret, elizabeth).  parent(margaret, christopher).
parent(elizabeth, alexander).  parent(elizabeth, charlotte).
parent(christopher, sebastian).  parent(alexander, josephine).
parent(charlotte, frederick).  parent(josephine, benjamin).
female(margaret).  female(elizabeth).  female(charlotte).  female(josephine).

grandparent(Elder, Child) :- parent(Elder, Middle), parent(Middle, Child).
grandmother(Elder, Child) :- female(Elder), grandparent(Elder, Child).
ancestor(Elder, Child) :- parent(Elder, Child).
ancestor(Elder, Child) :- parent(Elder, Middle), ancestor(Middle, Child).

?- ancestor(margaret, Descendant).
