// What the name of a control suggests that it does. These order the search, and only `SIGNS_IN_OR_OUT` bears on a verdict.

export const SENDS =
  /save|submit|post|create|add|publish|update|send|order|pay|confirm|apply|search|next|continue|sign|log ?in|register/i;
export const CLOSES = /^(close|cancel|back|dismiss|leave|discard|×|x)(\s|$)/i;
export const SIGNS_OUT = /\b(sign|log) ?(out|off)\b/i;
export const SIGNS_IN_OR_OUT = /\b(sign|log) ?(in|out|off|up)\b|^register$/i;
