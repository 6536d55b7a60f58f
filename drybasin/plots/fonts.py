"""The installed fonts that stand in for the characters that matplotlib's own lacks."""

from matplotlib import font_manager, rcParams

# For Chinese, Japanese, Korean, Thai and the scripts of India, as Linux, Windows and macOS name them.
_FALLBACKS = (
    *("Noto Sans CJK SC", "Noto Sans CJK JP", "Noto Sans SC", "Noto Sans TC", "Noto Sans JP", "Noto Sans KR"),
    *("Source Han Sans SC", "WenQuanYi Micro Hei", "WenQuanYi Zen Hei", "Droid Sans Fallback"),
    *("Noto Sans Thai", "Noto Sans Devanagari", "Noto Sans Bengali", "Noto Sans Tamil"),
    *("Microsoft YaHei", "Microsoft JhengHei", "Yu Gothic", "Malgun Gothic", "Leelawadee UI", "Nirmala UI"),
    *("PingFang SC", "Hiragino Sans", "Apple SD Gothic Neo", "Thonburi", "Arial Unicode MS"),
)


def font_families() -> list[str]:
    """The usual font, and then each fallback that is installed."""
    installed = {font.name for font in font_manager.fontManager.ttflist}
    fallbacks = [name for name in _FALLBACKS if name in installed]
    return list(dict.fromkeys([*rcParams["font.family"], *fallbacks]))
