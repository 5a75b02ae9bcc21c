package org.lockstep.support;

import java.nio.charset.StandardCharsets;
import java.security.MessageDigest;
import java.util.HexFormat;

/** Names a text by its content. */
public final class Hash {
  private static final int PIECE = 1 << 16;

  private Hash() {}

  /** The SHA-256 of its UTF-8 bytes, in hexadecimal. */
  public static String of(String text) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      // In pieces, because a sample of trees leaves no room for a copy.
      for (int start = 0, end; start < text.length(); start = end) {
        end = Math.min(text.length(), start + PIECE);
        end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
        digest.update(text.substring(start, end).getBytes(StandardCharsets.UTF_8));
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (java.security.NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
