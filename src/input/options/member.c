#include "input/options/member.h"

#include "input/table/table.h"

#include <string.h>

static void drop(Member *member, OptionId first, OptionId last) {
  for (OptionId id = first; id <= last; id++) member->of[id] = NULL;
}

Member member_of(const Settings *settings, size_t index) {
  Member member = {.settings = settings, .index = index};
  for (int id = 0; id < OPTION_COUNT; id++)
    member.of[id] = setting_of_member(settings->of[id], index);
  if (member.of[OPTION_STEADY_VELOCITY]) {
    drop(&member, OPTION_ETA, OPTION_SOLITARY_DIRECTION);
    member.of[OPTION_FINAL_TIME] = NULL;
    member.of[OPTION_SNAPSHOTS] = NULL;
    member.of[OPTION_SAMPLE_INTERVAL] = NULL;
  }
  const Setting *amplitude = member.of[OPTION_SOLITARY_AMPLITUDE];
  if (amplitude && amplitude->number == 0)
    drop(&member, OPTION_SOLITARY_AMPLITUDE, OPTION_SOLITARY_DIRECTION);
  if (!amplitude && !is_given(member.of[OPTION_SOLITARY_DIRECTION]))
    member.of[OPTION_SOLITARY_DIRECTION] = NULL;
  return member;
}

const Setting *member_function(const Member *member, OptionId function) {
  return member->of[function] ? member->of[function] : member->of[function + TABLE_FILE];
}

const Setting *member_family(const Member *member, size_t i) {
  return setting_of_member(member->settings->families[i], member->index);
}

Scope member_scope(Arena *arena, const Member *member) {
  size_t count = member->settings->family_count;
  Scope scope = {.gravity = member->of[OPTION_GRAVITY]->number,
                 .parameters = arena_array(arena, count, sizeof(Parameter))};
  for (size_t i = 0; i < count; i++) {
    const Setting *setting = member_family(member, i);
    if (setting->option == &OPTIONS[OPTION_PARAM])
      scope.parameters[scope.parameter_count++] =
          (Parameter){setting->name + strlen(setting->option->name), setting->number, false};
  }
  return scope;
}

void member_domain(const Member *member, double domain[2]) {
  if (member->of[OPTION_DOMAIN]) {
    memcpy(domain, member->of[OPTION_DOMAIN]->list.values, 2 * sizeof *domain);
    return;
  }
  const Curve *bed = &member->of[OPTION_BED + TABLE_FILE]->table->curve;
  domain[LEFT] = bed->x[0];
  domain[RIGHT] = bed->x[bed->count - 1];
}

EndKind member_end(const Member *member, int side) {
  if (member_function(member, side == LEFT ? OPTION_LEFT_WAVE : OPTION_RIGHT_WAVE)) return END_OPEN;
  return (EndKind)member->of[OPTION_LEFT + side]->number;
}

bool is_after(double time, double final_time) {
  return time - final_time > SAME_TIME * final_time;
}
