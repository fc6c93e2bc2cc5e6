// A DPI import that calls back into the RTL.
#include "Vdpi__Dpi.h"

int scale_in_cpp(int value) { return value * get_gain(); }
