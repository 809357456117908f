package io.liverecord.sample.shop;

/**
 * Types that the shop's three databases spell differently. Only MariaDB runs a comment that begins with an exclamation
 * mark, and it takes the standard SQL between the quotes for the column's comment. With one database, name its type.
 */
final class ColumnTypes {
    static final String TITLE = "/*! mediumtext comment ' */ varchar(2000000) /* ' */";
    static final String REVIEW = "/*! mediumtext comment ' */ varchar(100000) /* ' */";
    static final String MOMENT = "/*! datetime(6) comment ' */ timestamp(6) with time zone /* ' */";

    private ColumnTypes() {}
}
