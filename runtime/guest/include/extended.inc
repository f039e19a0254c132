{ Steps in more than a real's precision. A tail holds the digits that follow a real's last. }

{ y * ln(x), for a positive x. }
function times_ln(x, y: real; var tail: real): real; extern 'P@LNMULT';
{ exp(x + tail), where x is at most 174.673 and the tail is below 1E-8 in size. }
function exp_of_sum(x, tail: real): real; extern 'P@EXPSUM';
{ The nearest real to a + b. }
function rounded_sum(a, b: real): real; extern 'P@ADDRND';
{ The nearest real to x ** exponent, for an exponent that is not negative. }
function rounded_power(x: real; exponent: integer): real; extern 'P@POWRND';
