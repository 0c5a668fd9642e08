/** Sharp at three times the size shown, and under the server's limit however noisy the picture is. */
const BOX = { width: 480, height: 120 };

/** Any image that the browser can show, as a small PNG in base64. An SVG runs no script inside an `img`. */
export async function drawAsPng(file: File): Promise<string> {
  const image = new Image();
  image.src = URL.createObjectURL(file);
  try {
    await image.decode();
    // Some browsers give no size for an SVG that names none.
    const [width, height] = [image.naturalWidth || BOX.height, image.naturalHeight || BOX.height];
    const scale = Math.min(BOX.width / width, BOX.height / height);
    const canvas = document.createElement('canvas');
    canvas.width = Math.ceil(width * scale);
    canvas.height = Math.ceil(height * scale);
    const context = canvas.getContext('2d');
    if (!context) throw new Error('No canvas');
    context.imageSmoothingQuality = 'high';
    context.drawImage(image, 0, 0, canvas.width, canvas.height);
    return canvas.toDataURL('image/png').replace(/^[^,]*,/, '');
  } finally {
    URL.revokeObjectURL(image.src);
  }
}
