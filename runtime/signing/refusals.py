"""Every reason to refuse a bundle. Programs may depend on the codes."""

from runtime.configuration import Text
from runtime.errors import InputError

_LONGEST_VALUE = 300

TEXTS = {
    "too_large": (
        "the bundle has {found} bytes, and the limit is {limit}",
        "размер пакета — {found} байт, а предел — {limit}",
    ),
    "bad_archive": (
        "this is not a whole, plain zip archive ({part})",
        "это не целый простой zip-архив ({part})",
    ),
    "too_many_members": (
        "the bundle has {found} members, and the limit is {limit}",
        "число файлов в пакете — {found}, а предел — {limit}",
    ),
    "unpacked_too_large": (
        "the bundle unpacks to {found} bytes, and the limit is {limit}",
        "размер распакованного пакета — {found} байт, а предел — {limit}",
    ),
    "ratio_too_high": (
        "{member} is compressed {found} to 1, and the limit is {limit} to 1",
        "файл {member} сжат в отношении {found} к 1, а предел — {limit} к 1",
    ),
    "odd_member": (
        "a member is named {member}; a name is at most 40 small Latin letters, digits and dots",
        "файл в пакете назван {member}; имя — это не более 40 строчных латинских букв, цифр и точек",
    ),
    "repeated_member": (
        "the bundle has {member} more than once",
        "файл {member} встречается в пакете более одного раза",
    ),
    "missing_member": ("the bundle lacks {member}", "в пакете нет файла {member}"),
    "extra_member": (
        "the bundle has {member}, which its manifest does not list",
        "в пакете есть файл {member}, которого нет в манифесте",
    ),
    "changed_member": (
        "{member} was changed: its SHA-256 is {found}, and the manifest gives {expected}",
        "файл {member} изменён: его SHA-256 — {found}, а в манифесте — {expected}",
    ),
    "bad_member": ("{member} cannot be used ({cause})", "файл {member} непригоден ({cause})"),
    "unknown_format": (
        "{member} has format {found}, and this version reads format {expected}",
        "формат файла {member} — {found}, а эта версия читает формат {expected}",
    ),
    "missing_signature": (
        "the bundle has {found} of the 2 signatures needed; missing: {role}",
        "в пакете {found} из 2 нужных подписей; не хватает: {role}",
    ),
    "bad_signature": (
        "the {role}'s signature, by key {key}, was not made for this manifest ({digest})",
        "подпись ({role}, ключ {key}) поставлена не под этим манифестом ({digest})",
    ),
    "same_key": (
        "key {key} signs as both designer and checker; two different keys are needed",
        "ключ {key} подписывает и за проектировщика, и за проверяющего; нужны два разных ключа",
    ),
    "unknown_key": (
        "the {role}'s key {key} is not trusted; trusted in that role: {expected}",
        "ключу {key} ({role}) нет доверия; доверенные ключи этой роли: {expected}",
    ),
    "revoked_key": ("the {role}'s key {key} is revoked", "ключ {key} ({role}) отозван"),
    "wrong_role": (
        "key {key} signed as {role}, but is trusted only as {expected}",
        "ключ {key} подписал в роли «{role}», а доверен только в роли «{expected}»",
    ),
    "wrong_station": (
        "the bundle is for the station {found}, not {expected}",
        "пакет предназначен для станции {found}, а не {expected}",
    ),
    "old_serial": (
        "the bundle's serial is {found}, and must be above {highest}, the highest ever activated here",
        "номер пакета — {found}, а должен быть больше {highest}, наибольшего из введённых здесь в работу",
    ),
    "stale_evidence": (
        "the evidence is for another {member}: its SHA-256 is {found}, and the evidence gives {expected}",
        "доказательства относятся к другому файлу {member}: его SHA-256 — {found}, а в них — {expected}",
    ),
    "unproved": (
        "the evidence has {proved} of {properties} properties proved and {passed} of {cases} cases passed",
        "доказано свойств: {proved} из {properties}; пройдено испытаний: {passed} из {cases}",
    ),
    "trust_unusable": (
        "the trust folder cannot be used ({cause})",
        "каталог доверенных ключей непригоден ({cause})",
    ),
    "store_damaged": ("the store is damaged ({cause})", "хранилище повреждено ({cause})"),
    "store_swapped": (
        "the stored bundle is {found}, but {expected} was activated",
        "в хранилище лежит пакет {found}, а в работу был введён {expected}",
    ),
    "not_stored": ("the bundle could not be stored ({cause})", "пакет не удалось сохранить ({cause})"),
}

ROLE_NAMES: dict[str, Text] = {
    "designer": {"en": "designer", "ru": "проектировщик"},
    "checker": {"en": "checker", "ru": "проверяющий"},
}


def printable(value: object) -> str:
    """A value from a stranger's file, made fit for a terminal and a log."""
    text = str(value)
    shown = "".join(c if c.isprintable() else ascii(c)[1:-1] for c in text[:_LONGEST_VALUE])
    return shown + "…" * (len(text) > _LONGEST_VALUE)


class Refusal(InputError):
    """`text` says why in each language. A value may itself be a `Text`."""

    exit_status = 1

    def __init__(self, code: str, **values: object) -> None:
        english, russian = TEXTS[code]

        def said(language: str) -> dict[str, str]:
            return {k: printable(v[language] if isinstance(v, dict) else v) for k, v in values.items()}

        self.code = code
        self.text: Text = {"en": english.format_map(said("en")), "ru": russian.format_map(said("ru"))}
        super().__init__(self.text["en"])
