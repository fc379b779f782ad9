from typing import TypeAlias

from django.contrib.auth.models import AnonymousUser, User

#: Whoever a request comes from. Where `None` is allowed too, it stands for a command.
SiteUser: TypeAlias = User | AnonymousUser
