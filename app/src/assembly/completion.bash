# Completion for bash and zsh. The program writes the script, so the two always agree.
eval "$(cairn completion)"
