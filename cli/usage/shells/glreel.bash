#!/bin/bash
# Completion of glreel for bash. The program gives the answers; see cli/usage/completion.h.

_glreel() {
  local typed=$2 words=() starts=() answer=() request=() found=() i name ending
  # Bash makes words of their own of = and :, as in --policy=lru. Join them again.
  for ((i = 1; i <= COMP_CWORD; i++)); do
    if ((i > 1)) && [[ ${COMP_WORDS[i]} == [=:] || ${COMP_WORDS[i - 1]} == [=:] ]]; then
      words[-1]+=${COMP_WORDS[i]}
    else
      words+=("${COMP_WORDS[i]}")
      starts+=("$i")
    fi
  done
  mapfile -t answer < <("${1/#\~\//$HOME/}" --complete "${words[@]}" 2>/dev/null)
  read -ra request <<<"${answer[0]-}"
  COMPREPLY=()
  case ${request[0]-} in
    words)
      found=("${answer[@]:1}")
      COMPREPLY=("${found[@]%%$'\t'*}")
      ;;
    folders)
      compopt -o filenames
      mapfile -t COMPREPLY < <(compgen -d -- "$typed")
      ;;
    files)
      compopt -o filenames
      mapfile -t COMPREPLY < <(compgen -d -- "$typed")
      mapfile -t found < <(compgen -f -- "$typed")
      ((${#request[@]} > 1)) || request+=("")
      for name in "${found[@]}"; do
        for ending in "${request[@]:1}"; do
          [[ $name != *"$ending" ]] || COMPREPLY+=("$name")
        done
      done
      ;;
    program)
      i=${starts[request[1] - 1]}
      if declare -F _command_offset >/dev/null; then # From the bash-completion package.
        _command_offset "$i"
      elif ((i == COMP_CWORD)); then
        compopt -o filenames
        mapfile -t COMPREPLY < <(compgen -c -- "$typed")
      else
        compopt -o default
      fi
      ;;
  esac
}

complete -F _glreel glreel
