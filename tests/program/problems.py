"""Small problems that between them take every path through the solver."""

COMMON = {
    "gravity": 1,
    "domain": "-10,10",
    "fields": "h,vertical_velocity,vertical_acceleration,group_velocity,energy_density",
    "gauges": [-10, -3.3, 0, 0.01, 10],  # the ends, and the border of two ranks
}

ISLAND = {  # in two dimensions; the first gauge is at the corner of four ranks
    "gravity": 1,
    "domain": [-6, 6, -4, 4],
    "cells": [48, 36],
    "final_time": 6,
    "bed": "1 - 1.3*exp(-((x - 2.5)^2 + (y + 1)^2)/3)",
    "eta": "0.3*exp(-((x + 2)^2 + (y - 1)^2)/2)",
    "fields": "h",
    "gauges": "0,0; 0,2.5; -5,-4",
}

PROBLEMS = {
    "transcritical": {
        **COMMON,
        "cells": 1003,
        "final_time": 1.5,
        "bed": "1 + 0.2*sin(5*x)",
        "eta": "-0.7*(x > 0.3)",
        "u": "0.5*sech(x)",
    },
    "uplift": {
        **COMMON,
        "cells": 901,
        "final_time": 2,
        "bed": "1 + 0.1*sin(pi*x/2)",
        "uplift": "0.2*sech(x - 9) + 0.1*sech(x + 1)",
        "uplift_time": "(t > 0.5)*(1 - exp(-12*(t - 0.5)))",
        "left": "periodic",
        "right": "periodic",
    },
    "beach": {  # on three or more ranks, one has only dry cells
        **COMMON,
        "cells": 850,
        "final_time": 8,
        "bed": "min(1, -0.15*x) - 0.9*exp(-9*(x + 4)^2)",
        "left_wave": "0.2*sech(t - 2)^2",
        "manning": 0.03,
    },
    "slide": {
        **COMMON,
        "cells": 800,
        "final_time": 2,
        "bed": "0.5 - 0.08*x",
        "uplift": "0.1*sech(x - 5 + t^2/2)^2",
        "left": "open",
    },
    "graded": {
        **COMMON,
        "cells": 401,
        "shore_cell": 0.03,
        "grading": "1 + 0.2*sin(x)",
        "final_time": 5,
        "bed": "min(1, 0.1*(6 - x))",
        "eta": "0.3*sech(2*(x - 2))",
        "uplift": "-0.05*sech(x - 6)",
        "uplift_time": "tanh(t)^2",
        "manning": "0.02 + 0.03*(d < 0)",
        "left": "open",
    },
    "ring": {  # the momentum scheme with no land
        **COMMON,
        "scheme": "momentum",
        "cells": 601,
        "final_time": 2,
        "bed": "1 + 0.1*sin(pi*x/2)",
        "eta": "0.5*(x > 8)",
        "left": "periodic",
        "right": "periodic",
    },
    "draining": {  # it starts wet, and is handed over as it runs dry
        **COMMON,
        "model": "sv",
        "cells": 500,
        "final_time": 3,
        "bed": "0.003 + 0.05*abs(x)",
        "u": "0.3*tanh(x)",
        "left": "open",
        "right": "open",
    },
}
