package io.liverecord.internal.syncchannel;

import io.liverecord.internal.Refusal;
import io.liverecord.internal.Text;
import jakarta.json.JsonArray;
import jakarta.json.JsonNumber;
import jakarta.json.JsonString;
import jakarta.json.JsonValue;

/** One operation from a client, read by position. Whatever does not fit is refused. */
final class Arguments {
    private final JsonArray items;
    private final String name;

    Arguments(JsonValue op) {
        if (!(op instanceof JsonArray array) || array.isEmpty() || !(array.get(0) instanceof JsonString first)) {
            throw Refusal.badRequest("An operation must be a list that starts with its name.");
        }
        this.items = array;
        this.name = first.getString();
    }

    String name() {
        return name;
    }

    JsonValue value(int index) {
        return index < items.size() ? items.get(index) : JsonValue.NULL;
    }

    String text(int index) {
        if (value(index) instanceof JsonString text) {
            return text.getString();
        }
        throw mustBe(index, "a string");
    }

    JsonArray list(int index) {
        if (value(index) instanceof JsonArray list) {
            return list;
        }
        throw mustBe(index, "a list");
    }

    int sid(int index) {
        if (value(index) instanceof JsonNumber number && number.toString().matches("[1-9]\\d{0,8}")) {
            return number.intValue();
        }
        throw mustBe(index, "a whole number from 1 to 999999999");
    }

    private Refusal mustBe(int index, String expected) {
        return Refusal.badRequest("Argument " + index + " of " + Text.excerpt(name) + " must be " + expected + ".");
    }
}
