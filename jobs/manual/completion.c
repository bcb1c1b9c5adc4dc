#include "cli/values.h"
#include "manual.h"

#include <limits.h>

static const char beginning[] =
    "# shellcheck shell=bash\n"
    "# Bash completion for gpgcd, written by the build from the program's own tables of options.\n"
    "_gpgcd() {\n"
    "  local word=$2 previous=$3 words='' files='' before=''\n"
    "  if [[ $previous == = ]]; then\n"
    "    previous=${COMP_WORDS[COMP_CWORD - 2]}\n"
    "  fi\n"
    "  if [[ $word == *,* ]]; then\n"
    "    before=${word%,*},\n"
    "  fi\n"
    "  case $COMP_CWORD:${COMP_WORDS[1]}:$previous:$word in\n";

static const char ending[] =
    "  esac\n"
    "  if [[ $files ]]; then\n"
    "    compopt -o filenames 2>/dev/null\n"
    "    mapfile -t COMPREPLY < <(compgen -f -- \"$word\")\n"
    "  else\n"
    "    mapfile -t COMPREPLY < <(compgen -P \"$before\" -W \"$words\" -- \"${word##*,}\")\n"
    "  fi\n"
    "}\n"
    "complete -F _gpgcd gpgcd\n";

static void put_value_case(const command *owner, const option *entry, FILE *script) {
  (void)fprintf(script, "    *:%s:--%s:*", owner->name, entry->name);
  if (entry->letter)
    (void)fprintf(script, " | *:%s:-%c:*", owner->name, entry->letter);
  char choices[256] = "";
  if (entry->choices)
    spell_choices(entry->choices, UINT_MAX, " ", choices, sizeof choices);
  if (entry->read == read_path)
    (void)fputs(") files=yes ;;\n", script);
  else
    (void)fprintf(script, ") words='%s' ;;\n", choices);
}

static void put_command(const command *self, FILE *script) {
  for (const option_group *group = self->groups; group && group->title; group++)
    for (const option *entry = group->options; entry->name; entry++)
      if (entry->value)
        put_value_case(self, entry, script);
  (void)fprintf(script, "    *:%s:*:%s*) words='--help", self->name, self->most_operands ? "-" : "");
  for (const option_group *group = self->groups; group && group->title; group++)
    for (const option *entry = group->options; entry->name; entry++)
      (void)fprintf(script, " --%s", entry->name);
  (void)fputs("' ;;\n", script);
}

void write_completion(const command *const *commands, FILE *script) {
  (void)fputs(beginning, script);
  (void)fputs("    1:* | 2:help:*) words='--help --version", script);
  for (const command *const *each = commands; *each; each++)
    (void)fprintf(script, " %s", (*each)->name);
  (void)fputs("' ;;\n", script);
  for (const command *const *each = commands; *each; each++)
    put_command(*each, script);
  (void)fputs("    *:pair:* | *:roots:* | *:lowest-terms:*) ;;\n    *) files=yes ;;\n", script);
  (void)fputs(ending, script);
}
