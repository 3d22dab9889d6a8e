title: donabe
description: Notes on writing, publishing and theming a blog that lives in git.
author: The donabe project
format: long
perPage: 6
logo: articles/logo.svg
social:
  - https://mastodon.example/@donabe
  - https://example.com/
  - mailto:hello@example.com
