from django.apps import AppConfig


class RpoConfig(AppConfig):
    name = "rpo"
    verbose_name = "Renewable purchase obligation"
