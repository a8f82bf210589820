#INITIALS
s0
#GOALS
s2
#TRANSITIONS
s0 café
* s0 0.75
* s1 2.5e-1
s0 leave
* s2 1
s1 !
* s0 5.0
