// Verilator finds it from here.
dpi.cpp
