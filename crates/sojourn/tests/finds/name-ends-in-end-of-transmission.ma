#INITIALS
s0
#GOALS
sz
#TRANSITIONS
s0 cafÃ©
* s0 0.75
* s2 2.5e-1
s0 lÿÿÿ
* s2 1
s1 !
* s0 .50
