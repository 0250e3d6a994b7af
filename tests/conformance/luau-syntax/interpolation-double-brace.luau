print(`{{1}}`) -- error: {{
