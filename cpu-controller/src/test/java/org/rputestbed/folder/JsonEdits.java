package org.rputestbed.folder;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.rputestbed.result.Json;

/** Damages a results.json value by value, since damage to its bytes seldom leaves it JSON. */
public final class JsonEdits {
  private static final String[] VALUES =
      "null 0 -1 1 0.5 1e-300 1e300 2147483647 true '' 'a' 'NaN' [] [null] {} 'Infinity'"
          .replace('\'', '"')
          .split(" ", -1);

  private final JsonNode sound;
  private final List<JsonPointer> places = new ArrayList<>();

  public JsonEdits(Study study) {
    sound = Json.MAPPER.valueToTree(study);
    collect(JsonPointer.empty());
  }

  private void collect(JsonPointer parent) {
    JsonNode node = sound.at(parent);
    List<JsonPointer> children = new ArrayList<>();
    node.fieldNames().forEachRemaining(name -> children.add(parent.appendProperty(name)));
    for (int index = 0; node.isArray() && index < node.size(); index++) {
      children.add(parent.appendIndex(index));
    }
    places.addAll(children);
    children.forEach(this::collect);
  }

  /** Each three bytes of {@code edits} are a place, and what to put there or to remove it. */
  public byte[] with(ByteBuffer edits) throws IOException {
    JsonNode json = sound.deepCopy();
    while (edits.remaining() >= 3) {
      JsonPointer place = places.get(edits.getChar() % places.size());
      int choice = Math.floorMod(edits.get(), VALUES.length + 1);
      JsonNode parent = json.at(place.head());
      int index = place.last().getMatchingIndex();
      if (parent instanceof ObjectNode object) {
        object.remove(place.last().getMatchingProperty());
        if (choice < VALUES.length) {
          object.set(place.last().getMatchingProperty(), Json.MAPPER.readTree(VALUES[choice]));
        }
      } else if (parent instanceof ArrayNode array) {
        array.remove(index);
        if (choice < VALUES.length) {
          array.insert(index, Json.MAPPER.readTree(VALUES[choice]));
        }
      }
    }
    return Json.MAPPER.writeValueAsBytes(json);
  }
}
