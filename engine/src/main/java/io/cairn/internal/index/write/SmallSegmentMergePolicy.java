package io.cairn.internal.index.write;

import java.io.IOException;
import org.apache.lucene.index.FilterMergePolicy;
import org.apache.lucene.index.MergePolicy;
import org.apache.lucene.index.MergeTrigger;
import org.apache.lucene.index.SegmentCommitInfo;
import org.apache.lucene.index.SegmentInfos;
import org.jspecify.annotations.Nullable;

/**
 * Merges small segments among themselves. A tiered policy counts all segments together and likes to
 * merge equals, so a few tiny commits would have it rewrite all that a load has just written.
 */
final class SmallSegmentMergePolicy extends FilterMergePolicy {
  private final MergePolicy ofSmall;
  private final long smallBytes;

  SmallSegmentMergePolicy(MergePolicy ofLarge, MergePolicy ofSmall, long smallBytes) {
    super(ofLarge);
    this.ofSmall = ofSmall;
    this.smallBytes = smallBytes;
  }

  @Override
  public @Nullable MergeSpecification findMerges(
      MergeTrigger trigger, SegmentInfos all, MergeContext context) throws IOException {
    SegmentInfos small = new SegmentInfos(all.getIndexCreatedVersionMajor());
    SegmentInfos large = new SegmentInfos(all.getIndexCreatedVersionMajor());
    for (SegmentCommitInfo segment : all) {
      (segment.sizeInBytes() < smallBytes ? small : large).add(segment);
    }
    MergeSpecification merges = ofSmall.findMerges(trigger, small, context);
    MergeSpecification more = in.findMerges(trigger, large, context);
    if (merges != null && more != null) {
      more.merges.forEach(merges::add);
    }
    return merges != null ? merges : more;
  }
}
