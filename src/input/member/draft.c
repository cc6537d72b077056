#include "input/member/draft.h"

#include "input/member/transcript.h"

Setting *draft_restate(Draft *draft, OptionId id, const char *canonical) {
  Setting *setting = arena_array(draft->arena, 1, sizeof *setting);
  *setting = draft->member.of[id] ? *draft->member.of[id]
                                  : (Setting){.option = &OPTIONS[id], .name = OPTIONS[id].name};
  setting->canonical = canonical;
  if (!is_given(setting)) setting->text = canonical;
  draft->member.of[id] = setting;
  return setting;
}

void draft_restate_list(Draft *draft, OptionId id, List list) {
  draft_restate(draft, id, record_list(draft->arena, list))->list = list;
}

void draft_warn(Draft *draft, const char *text) {
  Problem *problem = draft->problem;
  problem->warnings = arena_extend(draft->arena, problem->warnings, problem->warning_count,
                                   sizeof *problem->warnings);
  problem->warnings[problem->warning_count++] = text;
}
