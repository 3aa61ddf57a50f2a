#include "cmake/lazy_stub.S"
library made_up, "libmade_up.so", "/nowhere"
function made_up, weigh
function made_up, absent
