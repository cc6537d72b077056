# Builds GeoClaw in the working folder from the lists in LISTS, its own makefile. A source in this
# folder takes the place of the one of its name. One command leaves no objects in the source tree.
include $(LISTS)

stem = $(basename $(notdir $(1)))
choose = $(firstword $(wildcard $(call stem,$(1)).f*) $(wildcard $(1) $(basename $(1)).f90))

xgeoclaw:
	gfortran -cpp $(FFLAGS) -o $@ $(COMMON_MODULES) \
	  $(foreach source,$(COMMON_SOURCES) $(SOLVERS),$(call choose,$(source)))
