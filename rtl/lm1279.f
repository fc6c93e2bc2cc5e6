rtl/lm1279/lm1279.sv
