// The part of sherpa-onnx that Earshot uses. The package has no types of its own.
declare module 'sherpa-onnx-node' {
  export interface Result {
    text: string;
    tokens: string[];
    ys_log_probs?: number[];
  }

  export interface Stream {
    acceptWaveform(sound: { samples: Float32Array; sampleRate: number }): void;
  }

  export interface Vad {
    acceptWaveform(samples: Float32Array): void;
    flush(): void;
    isEmpty(): boolean;
    front(): { start: number; samples: Float32Array };
    pop(): void;
    reset(): void;
  }

  export interface Resampler {
    resample(samples: Float32Array): Float32Array;
  }

  const sherpa: {
    OfflineRecognizer: new (config: object) => {
      createStream(): Stream;
      decodeAsync(stream: Stream): Promise<Result>;
    };
    Vad: new (config: object, bufferSeconds: number) => Vad;
    LinearResampler: new (fromRate: number, toRate: number) => Resampler;
  };
  export default sherpa;
}
